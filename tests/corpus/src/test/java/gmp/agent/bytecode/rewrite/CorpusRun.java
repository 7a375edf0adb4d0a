package gmp.agent.bytecode.rewrite;

import gmp.agent.options.Options;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Rewrites every class in a folder of jars, and prints each fault and then the figures. */
public final class CorpusRun implements AppTransformer.Listener {
  private static final int COMPILE_LIMIT = 8_000;

  private final Map<String, byte[]> originals = new TreeMap<>();
  private final Map<String, byte[]> rewritten = new TreeMap<>();
  private final Map<String, Long> figures = new TreeMap<>(Map.of("faults", 0L, "skipped", 0L));
  private final Map<Integer, Integer> versions = new TreeMap<>();

  /** Takes the folder and the agent's options. */
  public static void main(String[] args) throws Exception {
    CorpusRun run = new CorpusRun();
    File[] jars = new File(args[0]).listFiles();
    Arrays.sort(jars);
    for (File jar : jars) {
      run.read(jar);
    }
    Options options = Options.parse(args[1], Map.of());
    run.rewriteAll(new AppTransformer(options, run));
    run.compareAll(new AppTransformer(options, run));
    run.verifyAll();
    run.figures.forEach((name, figure) -> System.out.println(name + "=" + figure));
    System.out.println("versions=" + run.versions);
  }

  private void read(File jar) throws IOException {
    count("jars", 1);
    try (ZipFile zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String path = entry.getName();
        if (path.endsWith(".class")
            && !path.startsWith("META-INF/")
            && !path.equals("module-info.class")) {
          String name = path.substring(0, path.length() - ".class".length()).replace('/', '.');
          originals.putIfAbsent(name, zip.getInputStream(entry).readAllBytes());
        }
      }
    }
  }

  private void rewriteAll(AppTransformer transformer) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long start = clock.getCurrentThreadCpuTime();
    originals.forEach(
        (name, original) -> {
          byte[] result = transform(transformer, name, original);
          if (result != null) {
            rewritten.put(name, result);
          }
        });
    count("rewriteCpuMillis", (clock.getCurrentThreadCpuTime() - start) / 1_000_000);
    count("classes", originals.size());
    count("rewritten", transformer.classesRewritten());
    count("skipped", transformer.classesSkipped());
    originals.forEach(
        (name, original) -> {
          versions.merge((int) original[7], 1, Integer::sum);
          count("bytesBefore", original.length);
          count("bytesAfter", rewritten.getOrDefault(name, original).length);
        });
  }

  private static byte[] transform(AppTransformer transformer, String name, byte[] classFile) {
    return transformer.transform(
        ClassLoader.getSystemClassLoader(), name.replace('.', '/'), null, null, classFile);
  }

  private void compareAll(AppTransformer transformer) {
    rewritten.forEach(
        (name, result) -> {
          byte[] original = originals.get(name);
          if (transform(transformer, name, result) != null) {
            fault(name, "a second rewrite changed it");
          }
          if (!callsWithLines(original).equals(callsWithLines(result))) {
            fault(name, "a call or its line number changed");
          }
          ClassScan after = new ClassScan(result).openAll();
          for (MethodScan method : new ClassScan(original).openAll().methods) {
            if (method.code != null) {
              compare(
                  name,
                  method,
                  after.methods[after.methodNumber(method.name, method.descriptor)].code);
            }
          }
        });
  }

  private void compare(String name, MethodScan method, Code after) {
    Code before = method.code;
    if (before.length <= COMPILE_LIMIT && after.length > COMPILE_LIMIT && !method.isMain()) {
      fault(name, method.name + " is now too long to compile");
    }
    if (before.entersMonitor) {
      boolean paired = new MonitorPairing(before).proven;
      count(paired ? "methodsWithPairedMonitors" : "methodsWithUnprovenMonitors", 1);
      if (paired && !new MonitorPairing(after).proven) {
        fault(name, "the monitors of " + method.name + " no longer pair up");
      }
    }
  }

  /** The program's own calls, as a stack trace would show them. */
  private List<String> callsWithLines(byte[] classFile) {
    List<String> calls = new ArrayList<>();
    new ClassReader(classFile)
        .accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String method, String type, String signature, String[] exceptions) {
                return new MethodVisitor(Opcodes.ASM9) {
                  private int line = -1;

                  @Override
                  public void visitLineNumber(int number, Label start) {
                    line = number;
                  }

                  @Override
                  public void visitMethodInsn(
                      int opcode,
                      String owner,
                      String name,
                      String descriptor,
                      boolean isInterface) {
                    boolean findsMainClass = method.equals("main") && name.equals("forName");
                    if (owner.equals(BridgeCalls.BRIDGE)) {
                      count("bridge." + name, 1);
                    } else if (!name.startsWith(AppTransformer.NATIVE_PREFIX) && !findsMainClass) {
                      calls.add(method + ":" + line + " " + name);
                    }
                  }
                };
              }
            },
            ClassReader.SKIP_FRAMES);
    return calls;
  }

  /** An original needs verifying only when its rewritten form fails. */
  private void verifyAll() {
    Map<String, byte[]> all = new HashMap<>(originals);
    all.putAll(rewritten);
    CorpusLoader before = new CorpusLoader(originals);
    CorpusLoader after = new CorpusLoader(all);
    for (String name : rewritten.keySet()) {
      Throwable failure = after.failure(name);
      if (failure == null) {
        count("verified", 1);
        continue;
      }
      Throwable earlier = before.failure(name);
      if (earlier != null && earlier.getClass() == failure.getClass()) {
        count("failedBeforeToo." + earlier.getClass().getSimpleName(), 1);
      } else {
        fault(name, failure.toString());
      }
    }
  }

  private void fault(String name, String what) {
    count("faults", 1);
    System.out.println("FAULT " + name + ": " + what);
  }

  private void count(String figure, long amount) {
    figures.merge(figure, amount, Long::sum);
  }

  @Override
  public boolean mainPending() {
    return true;
  }

  @Override
  public void skipped(String className, String why) {
    System.out.println("SKIPPED " + className + ": " + why);
  }

  @Override
  public void nativesWrapped(ClassLoader loader, String className) {}
}
