package gmp.compatibility.boot;

import gmp.testing.Load;
import gmp.testing.Probe;
import jakarta.annotation.PreDestroy;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Answers requests on Spring's task executor, runs a scheduled job, and reports as it closes. */
@SpringBootApplication
@EnableScheduling
@RestController
public class App {
  private final AtomicInteger served = new AtomicInteger();
  private final AtomicInteger ticks = new AtomicInteger();

  public static void main(String[] args) {
    Probe.assertGoroutine();
    ApplicationContext context = SpringApplication.run(App.class, args);
    System.out.println("port=" + context.getEnvironment().getProperty("local.server.port"));
  }

  @GetMapping("/{number}")
  Callable<String> square(@PathVariable("number") int number) {
    Probe.assertGoroutine();
    served.incrementAndGet();
    return () -> Load.answer("/" + number);
  }

  @Scheduled(fixedDelay = 20)
  void tick() {
    Probe.assertGoroutine();
    if (ticks.incrementAndGet() == 3) {
      System.out.println("ticked");
    }
  }

  @PreDestroy
  void report() {
    System.out.println("served=" + served);
  }
}
