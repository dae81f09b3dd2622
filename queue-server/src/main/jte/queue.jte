@import dev.casaba.engine.history.Series
@import dev.casaba.web.view.Board
@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import dev.casaba.web.view.Settings
@import dev.casaba.web.view.Words
@import java.time.Instant
@param Frame frame
@param Board board
@param Series series
@param Instant now
!{var status = board.queues().get(0); var name = status.queue().name(); var settings = status.queue().settings();}
@template.layout(frame = frame, title = name, live = true, content = @`
  <div class="heading">
    <h1><a href="${frame.root()}/">Queues</a> <bdi>${name}</bdi> @template.part.health(board.problemOf(name))</h1>
    <div class="actions">
      <a class="button" href="${frame.root()}${Links.to("/jobs", "queue", name)}">Search jobs</a>
      <a class="button" href="${frame.root()}${Links.to("/tasks", "queue", name)}">Tasks</a>
      <a class="button" href="${frame.root()}${Links.to("/errors", "queue", name)}">Errors</a>
      @if(frame.mayAct() && status.workerCount() > 0)
        <a class="button" data-confirm href="${frame.root()}${frame.action("/workers/resize", "queue", name)}">Resize workers</a>
        <a class="button" data-confirm href="${frame.root()}${frame.action("/workers/drain", "queue", name)}">Drain workers</a>
      @endif
      @template.part.suspension(frame, status.queue())
    </div>
  </div>
  @template.part.tiles(frame, status.counts(), name)
  @template.part.problems(frame, board.problems())
  @template.part.charts(frame, series)
  <div class="heading">
    <h2>Workers <span class="dim">${Words.count(status.demand(), "slot")} wanted now</span></h2>
    @if(status.workerCount() > status.workers().size())
      <a href="${frame.root()}${Links.to("/workers", "queue", name)}">All ${Words.number(status.workerCount())}</a>
    @endif
  </div>
  @template.part.workers(frame, status.workers(), now)
  <div class="heading">
    <h2>Settings</h2>
    @if(frame.mayAct())<a class="button" data-confirm href="${frame.root()}${frame.action("/queue/settings", "name", name)}">Edit settings</a>@endif
  </div>
  <div class="columns">
    @template.part.facts("Failures", Settings.failures(settings))
    @template.part.facts("Limits", Settings.limits(settings))
    @template.part.facts("Retention", Settings.retention(settings))
    @if(!settings.values().isEmpty())
      @template.part.facts("Values", settings.values())
    @endif
  </div>
`)
