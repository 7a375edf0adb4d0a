package gmp.agent.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The config file, and how it, the flag and the variable combine. */
class ConfigFileTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void name() {
    file = folder.resolve("gmp.properties");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "procs=3\nkeep=b\u00fcro *:x\nverbose=on\n",
        "\ufeff# Saved on Windows\r\nprocs=3\r\nkeep=b\u00fcro *:x\r\nverbose=on\r\n",
        "\ufeffprocs=3\rkeep=b\u00fcro *:x\rverbose",
        "  PROCS : 3 \n\n! C:\\temp\\\nkeep\tb\\u00fcro\\ *\\:x\n\u00a0\nverbose true\t\n",
        "procs=9\nprocs=\"3\"\nkeep=b\u00fcro *\nkeep=x\nverbose\n",
        "procs=3\r\nkeep=b\u00fcro *:\\\r\n     x\r\nverbose=1"
      })
  void waysOfSavingTheSameThing(String text) throws Exception {
    Files.writeString(file, text);
    Options options = parse("", "");
    assertEquals(3, options.procs().orElseThrow());
    assertEquals("b\u00fcro *:x", options.keep().toString());
    assertTrue(options.verbose());
  }

  @Test
  void whatPropertiesStoresIsReadBack() throws Exception {
    Properties stored = new Properties();
    stored.setProperty("keep", "Worker #?, the \\first:b!");
    try (Writer out = Files.newBufferedWriter(file)) {
      stored.store(out, "A comment");
    }
    assertEquals(stored.getProperty("keep"), parse("", "").keep().toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          porcs=2                       | did you mean procs=N?
          procs=0                       | bad value '0' for procs
          procs=2,slice=1ms             | bad value '2,slice=1ms' for procs
          verbose=                      | no value for verbose
          trace=C:\\temp\\new.trace     | '\\t' is an escape
          stats=C:\\users\\s.json       | '\\u' is an escape
          stats=\\\\server\\share       | '\\s' is an escape
          dumpclasses=out\\             | joins it to the next
          exclude=com.acme.* # too slow | a comment needs a line of its own
          config=other.properties       | cannot name another
          trace=no/such/folder/t        | there is no directory
          """)
  void aBadLineIsNamed(String line, String cause) throws IOException {
    Files.writeString(file, "# First\r\nkeep=a:\\\r\n  b\r\n" + line + "\r\nasync=on\r\n");
    assertError(file + ", line 4: ", cause, "");
  }

  @Test
  void anotherEncodingIsNamed() throws IOException {
    Files.writeString(file, "\ufeff# First\r\nprocs=2\r\n", UTF_16LE);
    assertError(file + ", line 1: ", "not UTF-8", "");
    Files.writeString(file, "procs=2\n", UTF_16BE);
    assertError(file + ", line 1: ", "not UTF-8", "");
    Files.writeString(file, "# F\u00fcr uns\nkeep=b\u00fcro\n", ISO_8859_1);
    assertError(file + ", line 2: ", "not UTF-8", "");
  }

  @Test
  void aFileThatCannotBeReadIsNamed() throws IOException {
    assertError("bad value '" + file + "' for config", "there is none", "");
    assertError("GMP_OPTIONS: bad value", "expected a readable file", "config=" + folder);
    Files.write(file, new byte[2 << 20]);
    assertError("bad value", "larger than 1 MiB", "");
  }

  @Test
  void noOutputMayReplaceTheFile() throws IOException {
    Files.writeString(file, "procs=2");
    assertError("GMP_OPTIONS: ", "other than the config's", "trace=" + file);
  }

  @Test
  void theVariableOverridesTheFlagWhichOverridesTheFile() throws Exception {
    String trace = "trace=" + folder.resolve("t").toString().replace('\\', '/');
    Files.writeString(file, "procs=1\nslice=1ms\nmaxthreads=1\nkeep=file\nexclude=file\n" + trace);
    Options options = parse("slice=2ms,maxthreads=2,keep=flag", "maxthreads=3,trace=off");
    assertEquals(1, options.procs().orElseThrow());
    assertEquals(2_000_000, options.sliceNanos());
    assertEquals(3, options.maxThreads());
    assertEquals("flag", options.keep().toString());
    assertEquals("file", options.exclude().toString());
    assertNull(options.trace());
    assertEquals(7, parse("", "config=off").procs().orElseThrow());
    assertError("GMP_OPTIONS: unknown option 'porcs=2'", "", "porcs=2");
  }

  @Test
  void turningGmpOffNeedsNoFileAndMakesNone() throws Exception {
    assertFalse(parse("", "enabled=off").enabled());
    Path dump = folder.resolve("dump");
    Files.writeString(file, "enabled=off\ntrace=no/such/folder/t\n");
    assertFalse(parse("dumpclasses=" + dump, "").enabled());
    assertFalse(Files.exists(dump));
    assertTrue(parse("enabled=on,trace=off", "").enabled());
  }

  private Options parse(String flag, String variable) throws OptionException {
    return Options.parse(
        flag + ",config=" + file, Map.of("GMP_OPTIONS", variable, "GOMAXPROCS", "7"));
  }

  private void assertError(String start, String cause, String variable) {
    String message = assertThrows(OptionException.class, () -> parse("", variable)).getMessage();
    assertTrue(message.startsWith(start) && message.contains(cause), message);
  }
}
