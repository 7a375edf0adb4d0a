package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Context;
import ch.qos.logback.core.FileAppender;
import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Logback's asynchronous appender, with a queue so short that writers wait for it. */
public final class LogbackChecks {
  private static final int WRITERS = 20;
  private static final int LINES_EACH = 500;

  private LogbackChecks() {}

  @Check(seconds = 60)
  static void everyLineArrivesInOrderWithItsThreadAndContext() throws Exception {
    Logger log = (Logger) LoggerFactory.getLogger("audit");
    AsyncAppender async = new AsyncAppender();
    async.setContext(log.getLoggerContext());
    async.setQueueSize(16);
    async.setDiscardingThreshold(0);
    async.setMaxFlushTime(0);
    async.addAppender(file(log.getLoggerContext()));
    async.start();
    log.setAdditive(false);
    log.addAppender(async);

    Task.joinAll(
        Task.startMany(
            WRITERS,
            writer -> {
              Thread.currentThread().setName("writer-" + writer);
              MDC.put("user", "user-" + writer);
              IntStream.range(0, LINES_EACH).forEach(line -> log.warn("{}", line));
            }));
    async.stop();

    List<String> lines = Files.readAllLines(Path.of("audit.log"));
    assertEquals(WRITERS * LINES_EACH, lines.size());
    for (int writer = 0; writer < WRITERS; writer++) {
      String prefix = "writer-" + writer + " user-" + writer + " ";
      assertEquals(
          IntStream.range(0, LINES_EACH).mapToObj(line -> prefix + line).toList(),
          lines.stream().filter(line -> line.startsWith(prefix)).toList());
    }
  }

  private static FileAppender<ILoggingEvent> file(Context context) {
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setPattern("%thread %X{user} %message%n");
    encoder.start();
    FileAppender<ILoggingEvent> file =
        new FileAppender<>() {
          @Override
          protected void append(ILoggingEvent event) {
            Probe.assertGoroutine();
            super.append(event);
          }
        };
    file.setContext(context);
    file.setFile("audit.log");
    file.setEncoder(encoder);
    file.start();
    return file;
  }
}
