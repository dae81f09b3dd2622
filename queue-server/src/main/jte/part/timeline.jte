@import dev.casaba.model.Ids
@import dev.casaba.model.Job
@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import dev.casaba.web.view.Timeline
@import dev.casaba.web.view.Words
@import java.time.Instant
@import java.util.List
@param Frame frame
@param Job job
@param List<Timeline.Entry> timeline
@param Instant now
<section class="card timeline">
  <h2>Runs <span class="dim">newest first@if(job.steps().count() > Timeline.STEPS), with the last ${Timeline.STEPS} of ${Words.count(job.steps().count(), "step")}@endif</span>@if(job.notes().logSize() > 0)<a href="${frame.root()}${Links.to("/job/log", "id", Ids.format(job.id()))}">Whole log</a>@endif</h2>
  @for(var entry : timeline)
    !{var run = entry.run(); var worker = entry.worker(); var isNewest = entry == timeline.get(0);}
    <article class="${entry.tone()}">
      <header>
        <strong>${entry.number() == 0 ? "Before any run" : "Run " + entry.number()}</strong>
        @if(run != null)
          <span class="badge">${Words.of(run.status())}</span>
          <span>${Words.span(run.took(now))}</span>
          @if(worker != null)
            <span title="Worker ${Ids.format(worker.id())}">on <bdi>${worker.host()}</bdi>@if(!worker.name().isEmpty()) <bdi class="dim">${worker.name()}</bdi>@endif@if(!worker.queue().equals(job.queue())) <span class="dim">in <bdi>${worker.queue()}</bdi></span>@endif</span>
          @elseif(run.worker() != Ids.NONE)
            <span>on worker <code>${Ids.format(run.worker())}</code></span>
          @endif
          <span class="dim when">@template.part.time(run.started(), now)</span>
        @endif
      </header>
      @if(!entry.steps().isEmpty())
        @template.part.steps(frame, job, entry.steps(), now)
      @endif
      @for(var error : entry.errors())
        <p class="error-text">${error.message()} <span class="dim">${Words.of(error.kind())}, @template.part.time(error.time(), now)</span></p>
        @if(!error.detail().isEmpty())
          <details open="${isNewest}"><summary>Detail</summary><pre tabindex="0">${error.detail()}</pre></details>
        @endif
      @endfor
      @if(!entry.lines().isEmpty())
        <details open="${isNewest}">
          <summary>Log@if(entry.earlierLines() > 0), without ${Words.count(entry.earlierLines(), "earlier line")}@endif</summary>
          <div class="log" tabindex="0"><ol>
            @for(var line : entry.lines())
              <li class="${Words.of(line.level())}"><span class="dim">${Words.timeOfDay(line.time())}</span><span class="level">${Words.of(line.level())}</span><bdi>${line.text()}</bdi></li>
            @endfor
          </ol></div>
        </details>
      @endif
    </article>
  @endfor
</section>
