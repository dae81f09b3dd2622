package dev.casaba.web;

import static org.junit.jupiter.api.Assumptions.abort;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.time.Duration;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Starts the Chromium on PATH. With both programs named, Selenium looks for no download. */
final class Chromium {
  private Chromium() {}

  static ChromeDriver start() {
    var options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--window-size=1280,900",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    options.setAcceptInsecureCerts(true);
    if (File.separatorChar == '/' && new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox");
    }
    var driver = new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver"));
    return new ChromeDriver(driver.withTimeout(Duration.ofMinutes(1)).build(), options);
  }

  private static File onPath(String... names) {
    for (String directory : System.getenv("PATH").split(File.pathSeparator, -1)) {
      for (String name : names) {
        var program = new File(directory, name);
        if (program.isFile() && program.canExecute()) {
          return program;
        }
      }
    }
    String lack = names[0] + " is not on PATH";
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      throw new AssertionError(lack + ", and CI must run the browser test");
    }
    System.err.println("Skipping the browser test: " + lack);
    return abort(lack);
  }
}
