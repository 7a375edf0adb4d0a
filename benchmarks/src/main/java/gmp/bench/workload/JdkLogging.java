package gmp.bench.workload;

import java.io.IOException;
import java.util.logging.FileHandler;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Logs through {@code java.util.logging}, which writes each line before it returns. */
public final class JdkLogging extends Logging {
  private final Logger logger = Logger.getLogger("orders");

  public JdkLogging() throws IOException {
    System.setProperty("java.util.logging.SimpleFormatter.format", "%1$tT.%1$tL INFO %5$s%n");
    FileHandler handler = new FileHandler(FILE, /* append= */ true);
    handler.setFormatter(new SimpleFormatter());
    logger.setUseParentHandlers(false);
    logger.addHandler(handler);
  }

  @Override
  void log(long order) {
    logger.info("order " + order + " shipped");
  }
}
