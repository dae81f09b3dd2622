package dev.casaba.cli;

import dev.casaba.cli.common.CommandFailure;
import dev.casaba.cli.common.Exit;
import dev.casaba.cli.common.Terminal;
import dev.casaba.client.CasabaException;
import dev.casaba.model.Text;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever goes wrong into one line and an exit code. */
record FailureHandler(Terminal terminal)
    implements IParameterExceptionHandler, IExecutionExceptionHandler {
  @Override
  public int handleParseException(ParameterException failure, String[] args) {
    String advice =
        "see '" + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof UnmatchedArgumentException unmatched) {
      if (!unmatched.isUnknownOption()) {
        boolean commandExpected = !failure.getCommandLine().getSubcommands().isEmpty();
        message =
            (commandExpected ? "unknown command " : "unexpected argument ")
                + Text.quote(unmatched.getUnmatched().get(0));
      }
      List<String> near = unmatched.getSuggestions();
      if (!near.isEmpty()) {
        advice = "did you mean " + String.join(" or ", near) + "? Or " + advice;
      }
    }
    terminal.error(message + "; " + advice);
    return Exit.USAGE;
  }

  @Override
  public int handleExecutionException(Exception failure, CommandLine command, ParseResult parsed) {
    if (failure instanceof Terminal.ReaderGone) {
      return Exit.OK;
    }
    if (terminal.variable("CASABA_DEBUG").isPresent()) {
      failure.printStackTrace(command.getErr());
      command.getErr().flush();
    }
    boolean foreseen =
        failure instanceof CommandFailure
            || failure instanceof CasabaException
            || failure instanceof IllegalArgumentException;
    terminal.error(
        foreseen
            ? String.valueOf(failure.getMessage())
            : failure + " (set CASABA_DEBUG=1 for the stack trace)");
    return Exit.of(failure);
  }
}
