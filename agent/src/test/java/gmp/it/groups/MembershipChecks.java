package gmp.it.groups;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gmp.Group;
import gmp.testing.Check;
import gmp.testing.Probe;
import gmp.testing.Task;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.RuntimeMBeanException;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** Which group a thread is in. */
final class MembershipChecks {
  static final String OPTIONS =
      "group.Batch.threads=batch-*:*$Compactor,group.batch.weight=7,group.batch.limit=1.5,"
          + "group.reports.methods=gmp.it.groups.MembershipChecks#report,group.reports.idle";

  private MembershipChecks() {}

  private static final class Compactor extends Thread {
    Compactor(Runnable task) {
      super(task);
    }
  }

  private static String current() {
    Probe.assertGoroutine();
    return Group.current().name();
  }

  private static String on(String threadName, Callable<String> body) throws Exception {
    FutureTask<String> task = new FutureTask<>(body);
    new Thread(task, threadName).start();
    return task.get();
  }

  private static String report(Callable<String> body) throws Exception {
    return body.call();
  }

  @Check
  static void byNameOrClass() throws Exception {
    assertEquals("Batch", on("batch-1", MembershipChecks::current));
    assertEquals("default", on("web-1", MembershipChecks::current));
    FutureTask<String> task = new FutureTask<>(MembershipChecks::current);
    new Compactor(task).start();
    assertEquals("Batch", task.get());
  }

  @Check
  static void followsRenames() throws Exception {
    Callable<String> renames =
        () -> {
          Thread.currentThread().setName("batch-2");
          String renamed = current();
          Thread.currentThread().setName("web-2");
          return renamed + " " + current();
        };
    assertEquals("Batch default", on("web-2", renames));
  }

  @Check
  static void followsARenameByAnotherThread() throws Exception {
    CountDownLatch renamed = new CountDownLatch(1);
    Task task =
        Task.start(
            () -> {
              renamed.await();
              assertEquals("Batch", current());
            });
    task.thread().setName("batch-3");
    renamed.countDown();
    task.join();
  }

  @Check
  static void isInherited() throws Exception {
    assertEquals(
        "Batch",
        on("batch-4", () -> on("child", () -> on("grandchild", MembershipChecks::current))));
    assertEquals("reports", report(() -> on("child", MembershipChecks::current)));
    assertEquals("Batch", report(() -> on("batch-5", MembershipChecks::current)));
  }

  @Check
  static void lastsAsLongAsTheMethod() throws Exception {
    assertEquals(
        "reports reports", report(() -> report(MembershipChecks::current) + " " + current()));
    assertThrows(
        ArithmeticException.class,
        () ->
            report(
                () -> {
                  throw new ArithmeticException();
                }));
    assertEquals("default", current());
    assertEquals(
        "reports Batch", on("batch-6", () -> report(MembershipChecks::current) + " " + current()));
  }

  @Check
  static void theApiNestsWithMethods() throws Exception {
    Group tenant = Group.named("tenant");
    assertEquals(
        "reports tenant", tenant.call(() -> report(MembershipChecks::current) + " " + current()));
    tenant.run(() -> assertSame(tenant, Group.current()));
    assertEquals("default", current());
  }

  @Check
  static void theBeanSetsAllOrNothing() throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName bean = new ObjectName("gmp:type=Scheduler");
    String[] text = {String.class.getName()};
    String good = "group.late.threads=late-*,group.late.weight=5,slice=5ms,procs=3";
    for (String bad : List.of(",group.late.limit=0", ",engine=threads")) {
      assertThrows(
          RuntimeMBeanException.class,
          () -> server.invoke(bean, "set", new Object[] {good + bad}, text));
    }
    assertEquals("default", on("late-1", MembershipChecks::current));
    assertEquals(2, server.getAttribute(bean, "Procs"));

    server.invoke(bean, "set", new Object[] {good}, text);
    assertEquals("late", on("late-1", MembershipChecks::current));
    assertEquals(3, server.getAttribute(bean, "Procs"));
    TabularData groups = (TabularData) server.getAttribute(bean, "Groups");
    CompositeData late = (CompositeData) groups.get(new Object[] {"late"}).get("value");
    assertEquals(5, late.get("weight"));

    server.invoke(bean, "set", new Object[] {"group.late.methods=*Checks$Late#current"}, text);
    assertEquals("late", Late.current());
    server.invoke(bean, "set", new Object[] {"group.late.methods=,group.late.threads="}, text);
    assertEquals("default", on("late-2", Late::current));
  }

  @Check
  static void theBeanWidensAPoolThatIsAlreadyRunning() throws Exception {
    ThreadPoolExecutor pool =
        (ThreadPoolExecutor) Executors.newFixedThreadPool(2, task -> new Thread(task, "narrow"));
    for (int i = 0; i < 50_000; i++) {
      pool.execute(() -> LockSupport.parkNanos(40_000_000));
    }
    ManagementFactory.getPlatformMBeanServer()
        .invoke(
            new ObjectName("gmp:type=Scheduler"),
            "set",
            new Object[] {"widen=narrow"},
            new String[] {String.class.getName()});
    Task.until(() -> pool.getPoolSize() >= 4);
    pool.shutdownNow();
  }

  private static final class Late {
    static String current() {
      return Group.current().name();
    }
  }

  @Check
  static void theApiSeesTheOptionsAndTheUsage() throws Exception {
    Group batch = Group.named("batch");
    assertEquals(7, batch.weight());
    assertEquals(1.5, batch.limit());
    assertTrue(Group.named("reports").idle());
    Group metered = Group.named("metered").limit(0.05);
    metered.run(
        () -> {
          while (metered.usage().throttled().isZero()) {
            Thread.onSpinWait();
          }
        });
    assertTrue(metered.usage().cpu().toNanos() > 0);
  }
}
