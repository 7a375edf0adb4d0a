package gmp.explore.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The folder through which the command and the exploring JVM talk; the streams are the program's.
 */
public record Mailbox(Path folder) {
  private static final String SEPARATOR = "\0";

  void postRequest(List<String> options) throws IOException {
    Files.deleteIfExists(folder.resolve("started"));
    Files.deleteIfExists(folder.resolve("result"));
    Files.writeString(folder.resolve("request"), String.join(SEPARATOR, options));
  }

  public Request request() {
    String options = read("request");
    return Request.parse(options.isEmpty() ? List.of() : List.of(options.split(SEPARATOR, -1)));
  }

  /** Says that the launcher has found the program. */
  public void postStart() {
    write("started", "");
  }

  boolean hasStarted() {
    return Files.exists(folder.resolve("started"));
  }

  public void postResult(Result result) {
    write("result", result.status() + SEPARATOR + result.token() + SEPARATOR + result.message());
  }

  @Nullable Result result() {
    String[] parts =
        Files.exists(folder.resolve("result")) ? read("result").split(SEPARATOR, 3) : new String[0];
    return parts.length < 3
        ? null
        : new Result(Result.Status.valueOf(parts[0]), parts[2], parts[1]);
  }

  private String read(String name) {
    try {
      return new String(Files.readAllBytes(folder.resolve(name)), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(String name, String text) {
    try {
      Files.write(folder.resolve(name), text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
