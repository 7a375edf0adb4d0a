package gmp.agent.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.agent.diagnostics.trace.Block;
import gmp.agent.diagnostics.trace.Format;
import gmp.agent.viewer.Routine.State;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceReadingTest {
  private static final long MS = 1_000_000;

  @TempDir Path folder;

  /** The file was recorded by the first version that wrote traces. Never record it again. */
  @Test
  void aVersion1TraceStillOpens() throws IOException {
    Run run = read(fixture());
    assertEquals(
        List.of(
            "715 ms on 2 Ps, 54% busy; 9 goroutines; 822 events; continuations engine, JDK 25.0.3",
            "6 steals, 7 preemptions, 19 async preemptions, 36 system calls, 3 hand-offs, 1 pinned wait"),
        run.overview());
    assertEquals(List.of(), run.caveats);
    Findings.Finding pinned = Findings.of(run).get(2).findings().get(0);
    assertEquals("initializer", pinned.g().name);
    assertEquals(155, pinned.nanos() / MS);
    assertTrue(
        Summary.of(run).contains("GC pauses" + System.lineSeparator() + "  This trace does"));
    assertTrue(pinned.site().code().endsWith("SlowToInitialize.<clinit>(Troubled.java:82)"));
  }

  @Test
  void eventsOfSeveralBlocksAreMergedAndAddedUp() throws IOException {
    Block first = new Block(1024);
    first.add(0, Format.BEGIN, 1, 10 * MS, 0, 0, 0, "continuations\n25".getBytes(UTF_8));
    first.add(0, Format.REASON, 3, 0, 0, 0, 0, "sleep".getBytes(UTF_8));
    first.add(0, Format.GO_CREATE, 1, 0, 0, 0, 0, "hog".getBytes(UTF_8));
    add(first, 1, Format.GO_START, 1, 0, 0);
    add(first, 30, Format.GO_SYSCALL_BEGIN, 1, 0, 0);
    add(first, 50, Format.GO_SYSCALL_END, 1, 0, 0);
    add(first, 51, Format.GO_DESTROY, 1, 0, 0);
    Block second = new Block(1024);
    second.add(10 * MS, Format.GO_CREATE, 2, 1, 0, 0, 0, "victim".getBytes(UTF_8));
    add(second, 32, Format.HANDOFF, 0, 0, 0);
    add(second, 33, Format.GO_START, 2, 1, 0);
    add(second, 35, Format.GO_BLOCK, 2, 3, Format.PINNED);
    add(second, 60, Format.FINISH, Format.AT_EXIT, 0, 0);

    Run run = read(file(second, first));
    Routine hog = run.routines.get(0);
    assertEquals(List.of(30L, 20L, 1L, 0L), millis(hog));
    assertEquals(22 * MS, hog.hogging.contended);
    assertEquals(18 * MS, hog.handoffs.total);
    Routine victim = run.routines.get(1);
    assertEquals(List.of(2L, 0L, 23L, 25L), millis(victim));
    assertEquals(List.of(hog), run.tenures.aheadOf(victim));
    assertEquals(Map.of("sleep", 25 * MS), victim.blockedFor);
    assertEquals(25 * MS, victim.pinnedWaits.total);
    assertEquals(33 * MS, run.busyTime);
  }

  @Test
  void aFindingNamesTheSiteWithTheMostTimeNotTheMostSamples() throws IOException {
    Block block = new Block(1024);
    add(block, 0, Format.BEGIN, 1, 10 * MS, 0);
    add(block, 0, Format.GO_CREATE, 1, 0, 0);
    block.add(0, Format.STACK, 1, 0, 0, 0, 0, "brief\nbrief".getBytes(UTF_8));
    block.add(0, Format.STACK, 2, 0, 0, 0, 0, "long\nlong".getBytes(UTF_8));
    for (int i = 0; i < 3; i++) {
      block.add(MS, Format.GO_SITE, 1, Format.SITE_OF_HANDOFF, 1, MS, 0, null);
    }
    block.add(MS, Format.GO_SITE, 1, Format.SITE_OF_HANDOFF, 2, 300 * MS, 0, null);
    Routine g = read(file(block)).routines.get(0);
    assertEquals("long", g.mainSite(Format.SITE_OF_HANDOFF).code());
  }

  @Test
  void whatALaterGmpAddsIsSkipped() throws IOException {
    byte[] events = {
      Format.GO_CREATE,
      0,
      2 * 7 + 1,
      5,
      0,
      9,
      9,
      9,
      9,
      9,
      1,
      'g', // Five numbers too many.
      (byte) 0xE8,
      7,
      20,
      2 * 2 + 1,
      1,
      2,
      3,
      'n',
      'e',
      'w', // Type 1000.
      Format.FINISH,
      10,
      0
    };
    Run run = read(sealed(events));
    assertEquals("G5 \"g\"", run.routines.get(0).title());
    assertEquals(30, run.duration);
    assertEquals(List.of("Skipped 1 event from a later gmp."), run.caveats);
  }

  @Test
  void aFileCutAnywhereOpensUpToItsLastWholeBlock() throws IOException {
    byte[] whole = fixture();
    long events = 0;
    for (int length = Format.FILE_HEADER_BYTES; length < whole.length; length += 37) {
      Run run = read(Arrays.copyOf(whole, length));
      assertTrue(run.events >= events && run.caveats.get(0).contains("cut short"));
      events = run.events;
    }
    assertTrue(events > 800);
  }

  @Test
  void damageEndsTheTraceAndIsReported() throws IOException {
    byte[] bytes = fixture();
    bytes[bytes.length - 1] ^= 1;
    Run run = read(bytes);
    assertEquals(821, run.events);
    assertTrue(run.caveats.get(0).contains("damaged"));
  }

  @Test
  void otherFilesAreRefused() {
    byte[] later = Block.fileHeader();
    later[later.length - 1] = 2;
    assertTrue(refusal(later).startsWith("is a version 2 trace, and this gmp reads version 1"));
    assertEquals("is not a gmp trace", refusal("go 1.26 trace\0\0\0".getBytes(UTF_8)));
    assertEquals("is empty", refusal(new byte[0]));
    assertTrue(refusal(sealed(new byte[] {Format.GO_NAME, 0, 1, 99})).contains("malformed"));
  }

  /** Whatever the order of events, every moment of a G's life is counted once. */
  @Test
  void nonsenseInSoundBlocksBreaksNothing() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      Block block = new Block(1 << 15);
      for (int time = 0; time < 200; time++) {
        long[] n = random.longs(5, 0, 4).toArray();
        block.add(time * MS, random.nextInt(32), n[0], n[1], n[2], n[3], n[4], null);
      }
      Run run = read(file(block));
      for (Routine g : run.routines) {
        assertEquals(run.duration - g.born, Arrays.stream(g.times).sum());
      }
      assertTrue(Summary.of(run).contains("Who ran most"));
    }
  }

  private String refusal(byte[] bytes) {
    return assertThrows(BadTrace.class, () -> read(bytes)).getMessage();
  }

  private Run read(byte[] bytes) throws IOException {
    TraceReader trace = new TraceReader(Files.write(folder.resolve("trace"), bytes));
    return Replay.of(trace, List.of(new TraceEvents(Writer.nullWriter())));
  }

  private static List<Long> millis(Routine g) {
    return List.of(State.RUNNING, State.SYSCALL, State.RUNNABLE, State.BLOCKED).stream()
        .map(state -> g.timeIn(state) / MS)
        .toList();
  }

  private static void add(Block block, long millis, int type, long a, long b, long c) {
    block.add(millis * MS, type, a, b, c, 0, 0, null);
  }

  private static byte[] file(Block... blocks) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(Block.fileHeader());
    for (Block block : blocks) {
      block.writeTo(out, 0);
    }
    return out.toByteArray();
  }

  /** A file made from the format's description, without the recorder's help. */
  private static byte[] sealed(byte[] events) {
    byte[] checked = ByteBuffer.allocate(8 + events.length).putLong(0).put(events).array();
    CRC32 checksum = new CRC32();
    checksum.update(checked);
    return ByteBuffer.allocate(20 + checked.length)
        .put("gmptrace".getBytes(UTF_8))
        .putInt(1)
        .putInt(events.length)
        .putInt((int) checksum.getValue())
        .put(checked)
        .array();
  }

  private static byte[] fixture() throws IOException {
    try (InputStream in = TraceReadingTest.class.getResourceAsStream("version-1.trace")) {
      return in.readAllBytes();
    }
  }
}
