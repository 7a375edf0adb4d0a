package gmp.compatibility.programs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import gmp.testing.Check;
import gmp.testing.Probe;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.CountDownLatch;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;

/** A bundle in Equinox, whose class loader sees nothing of the class path or of the agent. */
public final class OsgiChecks {
  private OsgiChecks() {}

  /** Runs inside the bundle, so it may use only {@code java.*} and the OSGi API. */
  public static final class Activator implements BundleActivator {
    private volatile boolean stopping;
    private final List<Thread> spinners = new ArrayList<>();

    @Override
    public void start(BundleContext context) throws InterruptedException {
      Runnable onEachThread = context.getService(context.getServiceReference(Runnable.class));
      CountDownLatch allRunning = new CountDownLatch(4);
      while (spinners.size() < 4) {
        Thread spinner =
            new Thread(
                () -> {
                  onEachThread.run();
                  allRunning.countDown();
                  while (!stopping) {}
                });
        spinners.add(spinner);
        spinner.start();
      }
      allRunning.await();
      context.registerService(Class.class, getClass(), null);
    }

    @Override
    public void stop(BundleContext context) throws InterruptedException {
      stopping = true;
      for (Thread spinner : spinners) {
        spinner.join();
      }
    }
  }

  @Check(seconds = 60)
  static void aBundlesBusyThreadsAreGoroutinesAndTakeTurns() throws Exception {
    Map<String, String> settings =
        Map.of(Constants.FRAMEWORK_STORAGE, "osgi", "osgi.compatibility.bootdelegation", "false");
    Framework framework =
        ServiceLoader.load(FrameworkFactory.class).findFirst().orElseThrow().newFramework(settings);
    framework.start();
    BundleContext context = framework.getBundleContext();
    context.registerService(Runnable.class, Probe::assertGoroutine, null);
    Bundle bundle = context.installBundle(bundleJar().toUri().toString());
    for (int round = 0; round < 2; round++) {
      bundle.start();
      Class<?> activator = context.getService(context.getServiceReference(Class.class));
      assertSame(bundle, FrameworkUtil.getBundle(activator));
      bundle.stop();
      bundle.update();
    }
    assertThrows(ClassNotFoundException.class, () -> bundle.loadClass(Probe.class.getName()));
    framework.stop();
    assertEquals(FrameworkEvent.STOPPED, framework.waitForStop(0).getType());
  }

  private static Path bundleJar() throws IOException {
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version",
            "1.0",
            Constants.BUNDLE_MANIFESTVERSION,
            "2",
            Constants.BUNDLE_SYMBOLICNAME,
            "spinners",
            Constants.BUNDLE_ACTIVATOR,
            Activator.class.getName(),
            Constants.IMPORT_PACKAGE,
            "org.osgi.framework")
        .forEach(manifest.getMainAttributes()::putValue);
    Path file = Path.of("spinners.jar");
    String entry = Activator.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest);
        InputStream bytes = ClassLoader.getSystemResourceAsStream(entry)) {
      jar.putNextEntry(new JarEntry(entry));
      bytes.transferTo(jar);
    }
    return file;
  }
}
