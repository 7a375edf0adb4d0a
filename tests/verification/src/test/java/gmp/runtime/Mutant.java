package gmp.runtime;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * A copy of one scheduler class with one guard taken out.
 *
 * @param guard the source text to replace, which must occur once; white space need not match
 */
record Mutant(String name, String className, String guard, String replacement) {
  private static final Path SOURCES = Path.of("../../runtime-core/src/main/java/gmp/runtime");

  /** Compiles the copy into {@code folder}, and returns a class path on which it comes first. */
  List<Path> compile(Path folder) throws IOException {
    String source = Files.readString(SOURCES.resolve(className + ".java"));
    String words = Stream.of(guard.split(" ", -1)).map(Pattern::quote).collect(joining("\\s+"));
    Matcher place = Pattern.compile(words).matcher(source);
    assertEquals(1, place.results().count(), className + " should say once: " + guard);
    Path copy = folder.resolve(className + ".java");
    Files.writeString(copy, place.replaceFirst(Matcher.quoteReplacement(replacement)));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String[] arguments = {"-proc:none", "-cp", classPath(), "-d", "" + folder, "" + copy};
    int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments);
    assertEquals(0, status, errors.toString(StandardCharsets.UTF_8));
    return Stream.concat(Stream.of(folder), unchanged().stream()).toList();
  }

  /** The class path with no mutant on it. */
  static List<Path> unchanged() {
    return Stream.of(classPath().split(File.pathSeparator, -1))
        .map(Path::of)
        .filter(Files::exists)
        .toList();
  }

  private static String classPath() {
    return System.getProperty("java.class.path");
  }

  @Override
  public String toString() {
    return name;
  }
}
