@import dev.casaba.web.actions.JobVerb
@import dev.casaba.web.view.Frame
@param Frame frame
@param String path
@param String form
@for(var verb : JobVerb.values())
  <button form="${form}" formaction="${frame.root()}${path}/${verb.path()}" class="${verb == JobVerb.DELETE ? "risky" : ""}">${verb.label()}</button>
@endfor
