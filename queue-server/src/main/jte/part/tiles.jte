@import dev.casaba.model.Counts
@import dev.casaba.model.JobState
@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import dev.casaba.web.view.Words
@param Frame frame
@param Counts counts
@param String queue
<nav class="tiles" aria-label="Jobs by state">
  @for(var state : JobState.ALL)
    <a class="tile ${state.label()}" href="${frame.root()}${Links.jobs(queue, state)}">
      <span>${state.label()}</span>
      <strong class="${counts.of(state) == 0 ? "zero" : ""}">${Words.number(counts.of(state))}</strong>
    </a>
  @endfor
</nav>
