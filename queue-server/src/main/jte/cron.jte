@import dev.casaba.engine.Page
@import dev.casaba.model.Schedule
@import dev.casaba.web.http.Params
@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import java.time.Instant
@param Frame frame
@param Page<Schedule> schedules
@param Instant now
@template.layout(frame = frame, title = "Cron", section = "Cron", live = true, content = @`
  <div class="heading"><h1>Cron</h1></div>
  <div class="card scroll">
    <table>
      <thead><tr><th>Schedule</th><th>When</th><th>Task</th><th>Queue</th><th>Next</th><th>Last</th><th><span class="unseen">Actions</span></th></tr></thead>
      <tbody>
      @for(var schedule : schedules.items())
        !{var plan = schedule.plan();}
        <tr>
          <td>
            <bdi class="name">${schedule.name()}</bdi>
            @if(plan.forbidOverlap())<span class="tag">forbid overlap</span>@endif
            @if(plan.skipMissed())<span class="tag">skip missed</span>@endif
          </td>
          <td class="nowrap"><code>${plan.expression()}</code> <span class="dim">${plan.zone()}</span></td>
          <td><a href="${Params.NONE.with("queue", schedule.queue()).with("task", plan.job().spec().task()).at("/jobs")}">${plan.job().spec().task()}</a></td>
          <td><a href="${Links.queue(schedule.queue())}">${schedule.queue()}</a></td>
          <td>@template.part.time(schedule.next(), now)</td>
          <td>
            @if(schedule.lastTime() == null)<span class="zero">never</span>@else<a href="${Links.job(schedule.lastJob())}">@template.part.time(schedule.lastTime(), now)</a>@endif
            @if(!schedule.lastSkip().isEmpty())<div class="error-text">Skipped: ${schedule.lastSkip()}</div>@endif
          </td>
          <td class="actions">
            @if(frame.mayAct())<a class="button risky" data-confirm href="${frame.action("/cron/delete", "name", schedule.name())}">Delete</a>@endif
          </td>
        </tr>
      @else
        <tr><td colspan="7" class="empty">No schedules. Add one with <code>casaba cron set NAME EXPRESSION QUEUE TASK</code></td></tr>
      @endfor
      </tbody>
    </table>
  </div>
  @template.part.pager(frame, schedules.next())
`)
