@import dev.casaba.engine.StepView
@import dev.casaba.model.Ids
@import dev.casaba.model.Job
@import dev.casaba.model.Step
@import dev.casaba.web.http.Params
@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import dev.casaba.web.view.StepWords
@import java.time.Instant
@import java.util.List
@param Frame frame
@param Job job
@param List<StepView> steps
@param Instant now
<ol class="steps">
  @for(var view : steps)
    !{var step = view.step(); var name = step.key().name();}
    <li class="${StepWords.tone(step)}">
      <span class="badge">${StepWords.kind(step)}</span>
      @if(!name.isEmpty())<strong><bdi>${name}</bdi></strong>@endif
      <span class="dim">${StepWords.standing(step, now)}</span>
      @if(step.child() != Ids.NONE)
        <a href="${frame.root()}${Links.job(step.child())}"><code>${Ids.format(step.child())}</code></a>
        @if(view.child() != null)<span class="dim">${view.child().state().label()}</span>@endif
      @else
        <code>${StepWords.value(step)}</code>
      @endif
      @if(frame.mayAct() && job.mayRewind() && !name.isEmpty() && step.state() != Step.State.EARLY)
        <a class="when" data-confirm href="${frame.root()}${Params.NONE.with("id", Ids.format(job.id())).with("from", name).with("back", Links.job(job.id())).at("/job/rewind")}">Retry from here</a>
      @endif
    </li>
  @endfor
</ol>
