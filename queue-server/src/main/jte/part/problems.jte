@import dev.casaba.web.view.Frame
@import dev.casaba.web.view.Links
@import dev.casaba.web.view.Problem
@import dev.casaba.web.view.Words
@import java.util.List
@param Frame frame
@param List<Problem> problems
@if(!problems.isEmpty())
  <section class="card problems" aria-label="What needs attention">
    <ul>
      @for(var problem : problems)
        <li class="${Words.of(problem.level())}">
          <span><span class="badge">${problem.title()}</span></span>
          <a class="name" href="${frame.root()}${Links.queue(problem.queue())}">${problem.queue()}</a>
          <span class="detail">${problem.detail()}</span>
          @if(!problem.link().equals(frame.request().url()))
            <a class="remedy" href="${frame.root()}${problem.link()}">${problem.remedy()}</a>
          @endif
        </li>
      @endfor
    </ul>
  </section>
@endif
