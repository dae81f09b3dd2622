@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Words
@param Frame frame
@param int status
@param String message
!{var title = status == 404 ? "Not found" : status >= 500 ? "The server cannot answer" : "Refused";}
@template.layout(frame = frame, title = title, content = @`
  <div class="card prompt">
    <h1>${title}</h1>
    <p role="alert">${Words.sentence(message)}</p>
    <div class="actions"><a class="button" href="${frame.root()}/">To the overview</a></div>
  </div>
`)
