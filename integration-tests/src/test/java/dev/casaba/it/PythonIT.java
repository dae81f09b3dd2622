package dev.casaba.it;

import java.nio.file.Path;

class PythonIT extends OtherLanguage {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Path EXAMPLES = Path.of("examples", "python").toAbsolutePath();

  private final String stubs = processes.temporaryDirectory().toString();

  @Override
  void build() throws Exception {
    require(
        "python3-grpcio, protobuf-compiler-grpc and libprotobuf-dev",
        PYTHON
            + " -c 'import grpc, google.protobuf' && command -v protoc && command -v grpc_python_plugin");
    processes.start("generate", new ProcessBuilder(EXAMPLES + "/generate", stubs)).awaitSuccess();
  }

  @Override
  ProcessBuilder example(String name) {
    var builder = new ProcessBuilder(PYTHON, EXAMPLES.resolve(name + ".py").toString());
    builder.environment().put("PYTHONPATH", stubs);
    return builder;
  }
}
