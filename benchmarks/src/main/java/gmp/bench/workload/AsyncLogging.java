package gmp.bench.workload;

import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/** Logs through Log4j2's asynchronous loggers, which hand each line to a background thread. */
public final class AsyncLogging extends Logging {
  private final Logger logger;

  public AsyncLogging() {
    System.setProperty("log4j2.configurationFile", "async-logging.properties");
    System.setProperty(
        "log4j2.contextSelector", "org.apache.logging.log4j.core.async.AsyncLoggerContextSelector");
    logger = LogManager.getLogger("orders");
    check(logger.getClass().getSimpleName().equals("AsyncLogger"), "the logger is synchronous");
  }

  @Override
  void log(long order) {
    logger.info("order {} shipped", order);
  }
}
