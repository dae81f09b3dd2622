@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Range
@param Frame frame
<nav class="segments" aria-label="Time range">
  @for(var range : Range.values())
    <a href="${frame.root()}${frame.here("range", range.label())}" aria-current="${range == Range.of(frame.params()) ? "true" : "false"}">${range.label()}</a>
  @endfor
</nav>
