@import dev.casaba.model.Histogram
@import dev.casaba.model.TaskActivity
@import dev.casaba.web.view.Words
@param String label
@param Histogram times
@for(int percent : TaskActivity.PERCENTILES)
  <td class="number ${percent == 50 ? "first" : ""}" data-label="${label} p${percent}">@if(times.count() == 0)<span class="zero">–</span>@else${Words.span(times.percentile(percent))}@endif</td>
@endfor
