package dev.casaba.it;

import java.nio.file.Path;

class NodeIT extends OtherLanguage {
  private static final Path EXAMPLES = Path.of("examples", "node").toAbsolutePath();

  @Override
  void build() throws Exception {
    require("node and npm", "command -v node && command -v npm");
    var install =
        new ProcessBuilder(
            "npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund");
    processes.start("npm", install.directory(EXAMPLES.toFile())).awaitSuccess();
  }

  @Override
  ProcessBuilder example(String name) {
    return new ProcessBuilder("node", EXAMPLES.resolve(name + ".mjs").toString());
  }
}
