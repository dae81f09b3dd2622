package dev.casaba.worker;

import dev.casaba.v1.LogLine;
import dev.casaba.v1.Progress;

/** Takes what a handler says of its job while it runs. Any thread may call it. */
interface Reports {
  void progress(Run run, Progress progress);

  void log(Run run, LogLine line);
}
