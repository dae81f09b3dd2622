@import dev.casaba.engine.JobView
@import dev.casaba.model.Ids
@import dev.casaba.model.JobState
@import dev.casaba.model.QueueSettings
@import dev.casaba.web.http.Params
@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import dev.casaba.web.view.Settings
@import dev.casaba.web.view.Words
@import java.time.Duration
@import java.time.Instant
@param Frame frame
@param JobView view
@param QueueSettings settings
@param Instant now
!{var job = view.job(); var id = Ids.format(job.id()); var times = job.times(); var options = job.options(); var notes = job.notes();}
!{var group = job.spec().group() != Ids.NONE ? job.spec().group() : notes.callbackOf();}
@template.layout(frame = frame, title = job.spec().task(), section = "Jobs", live = !job.isFinished(), content = @`
  <div class="heading">
    <h1><a href="${Links.to("/jobs", "queue", job.queue())}">${job.queue()}</a> <bdi>${job.spec().task()}</bdi> @template.part.state(job.state())</h1>
    @if(frame.mayAct())
      <div class="actions">
        @if(job.isFinished() || job.state() == JobState.SCHEDULED || job.state() == JobState.RETRYING)
          <a class="button primary" data-confirm href="${frame.action("/job/retry", "id", id)}">Retry</a>
        @endif
        @if(!job.isFinished())
          <a class="button" data-confirm href="${frame.action("/job/cancel", "id", id)}">Cancel</a>
        @endif
        @if(job.state() != JobState.RUNNING)
          <a class="button" data-confirm href="${frame.action("/job/move", "id", id)}">Move</a>
          <a class="button risky" data-confirm href="${Params.NONE.with("id", id).with("back", Links.jobs(job.queue(), job.state())).at("/job/delete")}">Delete</a>
        @endif
      </div>
    @endif
  </div>
  @if(view.hold() != null)
    <p class="alert held">${Words.sentence(view.hold().message())} @for(var other : view.hold().jobs())<a href="${Links.job(other)}"><code>${Ids.format(other)}</code></a> @endfor</p>
  @endif
  @if(job.blocksKey())
    <p class="alert">This job keeps its key blocked. The jobs behind it run once it is retried, moved or deleted.</p>
  @endif
  <div class="split">
    <div>
      @if(notes.progress() != null)
        <section class="card"><h2>Progress</h2><p>@template.part.progress(notes.progress())</p></section>
      @endif
      @if(!notes.errors().isEmpty())
        <section class="card errors">
          <h2>Errors <span class="dim">newest first</span></h2>
          @for(int index = notes.errors().size() - 1; index >= 0; index--)
            !{var error = notes.errors().get(index);}
            <article>
              <div class="dim">Run ${error.run()} · ${Words.of(error.kind())} · @template.part.time(error.time(), now)</div>
              <p class="error-text">${error.message()}</p>
              @if(!error.detail().isEmpty())
                <details open="${index == notes.errors().size() - 1}"><summary>Detail</summary><pre tabindex="0">${error.detail()}</pre></details>
              @endif
            </article>
          @endfor
        </section>
      @endif
      @template.part.payload("Arguments", job.args())
      @template.part.payload("Result", job.result())
    </div>
    <div>
      <section class="card">
        <h2>Details</h2>
        <dl>
          <dt>Id</dt><dd><code>${id}</code></dd>
          <dt>Queue</dt><dd><a href="${Links.queue(job.queue())}">${job.queue()}</a></dd>
          <dt>Attempts</dt><dd>${job.attempts()} of ${Settings.limit(job.maxAttempts(settings))}</dd>
          @if(job.runs() != job.attempts())<dt>Runs</dt><dd>${job.runs()}</dd>@endif
          @if(job.losses() > 0)<dt>Lost workers</dt><dd>${job.losses()}</dd>@endif
          <dt>Priority</dt><dd>${job.spec().priority()}</dd>
          @if(job.timeout(settings) != null)<dt>Run timeout</dt><dd>${Words.span(job.timeout(settings))}</dd>@endif
          @if(options.name() != null)<dt>Name</dt><dd>${options.name()}</dd>@endif
          @if(options.label() != null)<dt>Label</dt><dd>${options.label()}</dd>@endif
          @if(job.spec().key() != null)
            <dt>Key</dt><dd><a href="${Params.NONE.with("queue", job.queue()).with("key", job.spec().key()).at("/jobs")}">${job.spec().key()}</a></dd>
          @endif
          @if(!options.tags().isEmpty())
            <dt>Tags</dt><dd>@for(var tag : options.tags())<a class="tag" href="${Links.to("/jobs", "tags", tag)}">${tag}</a> @endfor</dd>
          @endif
          @if(job.worker() != Ids.NONE)
            <dt>Worker</dt><dd><a href="${Links.to("/workers", "queue", job.queue())}#${Ids.format(job.worker())}"><code>${Ids.format(job.worker())}</code></a></dd>
          @endif
          @if(group != Ids.NONE)
            <dt>Workflow</dt><dd><a href="${Links.group(group)}">See the graph</a></dd>
          @elseif(notes.hasDependencies() || notes.hasDependants())
            <dt>Workflow</dt><dd><a href="${Links.to("/workflow", "job", id)}">See the graph</a></dd>
          @endif
        </dl>
      </section>
      <section class="card">
        <h2>Times</h2>
        <dl>
          <dt>Enqueued</dt><dd>${Words.exact(times.enqueued())}</dd>
          <dt>Due</dt><dd>@template.part.time(times.due(), now)</dd>
          @if(times.started() != null)<dt>Started</dt><dd>@template.part.time(times.started(), now)</dd>@endif
          @if(times.finished() != null)<dt>Finished</dt><dd>@template.part.time(times.finished(), now)</dd>@endif
          @if(times.started() != null && times.finished() != null && job.state() != JobState.CANCELLED)
            <dt>Last run took</dt><dd>${Words.span(Duration.between(times.started(), times.finished()))}</dd>
          @endif
        </dl>
      </section>
      @if(!options.metadata().isEmpty())
        @template.part.facts("Metadata", options.metadata())
      @endif
    </div>
  </div>
`)
