package gmp.agent.options;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  private static final Map<String, Predicate<Options>> SWITCHES =
      Map.of(
          "async",
          Options::async,
          "syscalls",
          Options::syscalls,
          "netpoll",
          Options::netpoll,
          "convert",
          Options::convert,
          "virtual",
          Options::virtual,
          "checkdead",
          Options::checkdead,
          "scheddetail",
          Options::scheddetail,
          "inittrace",
          Options::inittrace,
          "verbose",
          Options::verbose,
          "help",
          Options::helpWanted);

  @TempDir Path directory;

  private static Options parse(String args) throws OptionException {
    return Options.parse(args, Map.of());
  }

  private static String error(String args) {
    return assertThrows(OptionException.class, () -> parse(args)).getMessage();
  }

  @Test
  void defaults() throws Exception {
    Options options = parse(null);
    assertEquals(OptionalInt.empty(), options.procs());
    assertEquals(Preempt.ALL, options.preempt());
    assertEquals(EngineChoice.AUTO, options.engine());
    assertEquals(10_000_000, options.sliceNanos());
    assertEquals(0, options.schedtraceNanos());
    assertEquals(10_000, options.maxThreads());
    assertTrue(options.lockNative());
    assertFalse(options.exactUsage());
    assertTrue(
        options.include().isEmpty() && options.exclude().isEmpty() && options.keep().isEmpty());
    List<String> on = List.of("async", "syscalls", "netpoll", "convert", "virtual");
    SWITCHES.forEach((key, read) -> assertEquals(on.contains(key), read.test(options), key));
    assertNull(options.trace());
    assertNull(options.stats());
    assertNull(options.dumpClasses());
  }

  @Test
  void everySwitchTakesEverySpelling() throws Exception {
    for (var entry : SWITCHES.entrySet()) {
      for (String on : List.of("", "=on", "=TRUE", "=1", "=Yes")) {
        assertTrue(entry.getValue().test(parse(entry.getKey() + on)), entry.getKey() + on);
      }
      for (String off : List.of("=Off", "=false", "=0", "=no")) {
        assertFalse(entry.getValue().test(parse(entry.getKey() + off)), entry.getKey() + off);
      }
    }
  }

  @Test
  void everyKeywordHasItsConstant() throws Exception {
    for (Preempt preempt : Preempt.values()) {
      assertEquals(preempt, parse("preempt=" + preempt).preempt());
    }
    for (EngineChoice engine : EngineChoice.values()) {
      assertEquals(engine, parse("engine=" + engine).engine());
    }
    assertEquals(Preempt.OFF, parse("preempt=false").preempt());
    assertFalse(parse("native=free").lockNative());
    assertTrue(parse("Usage = Exact").exactUsage());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "procs=2,preempt=calls", " PROCS = 2 ,, Preempt = CALLS , ", "\"procs=2,preempt=calls\"",
        "procs='2',preempt=\u201ccalls\u201d", "--procs=2,-preempt=calls",
            "procs=7,preempt=calls,procs=+02",
        "\ufeffprocs=2,\u00a0preempt=calls\r\n", "\"procs=2\",\"preempt=calls\""
      })
  void waysOfTypingTheSameThing(String args) throws Exception {
    assertEquals(OptionalInt.of(2), parse(args).procs());
    assertEquals(Preempt.CALLS, parse(args).preempt());
  }

  @Test
  void turkishLocaleChangesNothing() throws Exception {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      Options options = parse("ENGINE=CONTINUATIONS,SLICE=1MS,INITTRACE");
      assertEquals(EngineChoice.CONTINUATIONS, options.engine());
      assertTrue(options.inittrace());
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "5,5000000",
    "1us,1000",
    "250\u00b5s,250000",
    "10 MS,10000000",
    "1.5s,1500000000",
    ".1,100000",
    "86400s,86400000000000"
  })
  void durations(String text, long nanos) throws Exception {
    assertEquals(nanos, parse("slice=" + text).sliceNanos());
    assertEquals(nanos, parse("schedtrace=" + text).schedtraceNanos());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0s", "off"})
  void schedtraceCanBeOffButSliceCannot(String off) throws Exception {
    assertEquals(0, parse("schedtrace=1s,schedtrace=" + off).schedtraceNanos());
    assertTrue(error("slice=" + off).contains("from 1us"));
  }

  @ParameterizedTest
  @CsvSource({
    "3,3",
    "' 4 ',4",
    "1025,1024",
    "99999999999999999999,1024",
    "0,",
    "-2,",
    "many,",
    "'',",
    "1.5,"
  })
  void gomaxprocs(String value, Integer procs) throws Exception {
    Map<String, String> environment = Map.of("GOMAXPROCS", value);
    assertEquals(
        procs == null ? OptionalInt.empty() : OptionalInt.of(procs),
        Options.parse("", environment).procs());
    assertEquals(OptionalInt.of(9), Options.parse("procs=9", environment).procs());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      procs=0 # bad value '0' for procs: expected a whole number from 1 to 1024
      procs=1025 # from 1 to 1024
      procs=4294967298 # '4294967298'
      procs=18446744073709551618 # from 1 to 1024
      procs # no value for procs
      procs= # no value for procs
      include # no value for include
      maxthreads=-1 # '-1' for maxthreads
      slice=9223372036854775807s # for slice
      slice=1m # 10ms or 1s
      slice=-1ms # for slice
      slice=ms # for slice
      schedtrace=on # or off
      async=maybe # expected on or off
      preempt=all|calls # one of all, calls, loops, off
      procs=2;preempt=off # separate options with commas
      stats=s.json procs=2 # separate options with commas
      stats=on # expected a file name
      include=a.*;b.* # separated by ':'
      include=a.*,b.* # separate the globs of include with ':'
      porcs=2 # unknown option 'porcs=2': did you mean procs=N?
      GOMAXPROCS=2 # did you mean procs=N?
      procs:2 # did you mean procs=N?
      max-threads=2 # did you mean maxthreads=N?
      shedtrace=1s # did you mean schedtrace=
      banana=1 # expected one of procs, preempt
      """)
  void errorsSayWhatToDo(String args, String expected) {
    assertTrue(error(args).contains(expected), error(args));
  }

  @Test
  void errorsEscapeControlCharacters() {
    assertTrue(error("procs=1\n2\033[0m").contains("'1\\n2\\u001b[0m'"));
  }

  @Test
  void globsAddUp() throws Exception {
    Options options = parse("include=com/acme/*: org.?.X,include=z,keep=\"a,b/*\"");
    for (String name : List.of("com.acme.a.B", "org.a.X", "z")) {
      assertTrue(options.include().matches(name), name);
    }
    for (String name : List.of("com.acme", "comxacme.B", "org.ab.X", "zz", "")) {
      assertFalse(options.include().matches(name), name);
    }
    assertTrue(options.keep().matches("a,b/1"));
    assertTrue(parse("exclude=").exclude().isEmpty());
  }

  @Test
  void checkingAFileNeitherEmptiesNorCreatesIt() throws Exception {
    Path old = Files.writeString(directory.resolve("Old Run.json"), "precious");
    Options options = parse("stats=" + old + ",trace=" + directory + "/t-%p.bin");
    assertEquals(old.toFile(), options.stats());
    assertEquals("precious", Files.readString(old));
    assertEquals("t-" + ProcessHandle.current().pid() + ".bin", options.trace().getName());
    assertFalse(options.trace().exists());
  }

  @Test
  void unwritablePathsAreRefused() throws Exception {
    Path file = Files.createFile(directory.resolve("file"));
    assertTrue(error("stats=" + directory).contains("it is a directory"));
    assertTrue(error("trace=" + directory + "/missing/t").contains("there is no directory"));
    assertTrue(error("trace=" + directory + "/" + "x".repeat(300)).contains("writable file"));
    assertTrue(error("dumpclasses=" + file).contains("not a directory"));
    assertTrue(error("trace=" + file + ",stats=" + file).contains("other than the trace's"));
  }

  @Test
  void dumpDirectoryIsCreatedUnlessHelpIsWanted() throws Exception {
    File dump = directory.resolve("a/b").toFile();
    parse("help,dumpclasses=" + dump);
    assertFalse(dump.exists());
    assertEquals(dump, parse("dumpclasses=" + dump).dumpClasses());
    assertTrue(dump.isDirectory());
  }

  @Test
  void helpAndManualListEveryOption() throws Exception {
    String manual = Files.readString(Path.of("../docs/options.md")).replace("\\|", "|");
    for (Option option : Option.values()) {
      assertTrue(Options.help().contains("  " + option.usage() + " "), option.key);
      assertTrue(manual.contains("| `" + option.usage() + "` |"), option.key);
    }
  }
}
