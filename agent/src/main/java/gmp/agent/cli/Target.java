package gmp.agent.cli;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import gmp.agent.diagnostics.attach.AttachProtocol;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A running JVM, and the commands' side of the {@link AttachProtocol}. */
final class Target {
  /** Another command that wants the same file may take it away, having had its own answer. */
  static final int ATTEMPTS = 5;

  /** Long enough for a million stacks. The attach mechanism itself would wait for ever. */
  private static final long PATIENCE_SECONDS = 120;

  private final long pid;
  private final Path proc;
  private final VirtualMachine vm;
  private final String stem;
  private final boolean takesCalls;
  private final Set<File> made = ConcurrentHashMap.newKeySet();
  private boolean exiting;

  /** Attaches. The files that this makes go when the command ends, even by Ctrl-C. */
  Target(long pid) throws Failure {
    this.pid = pid;
    proc = Path.of("/proc", Long.toString(pid));
    vm = patiently(this::attach);
    Properties greeting = properties();
    String path = greeting.getProperty(AttachProtocol.REQUEST_PATH);
    if (path == null) {
      throw failure("is a JVM that gmp is not running in; start it with -javaagent:gmp.jar");
    }
    // The JVM may be in a container, with a temporary directory of its own.
    File root = proc.resolve("root").toFile();
    File first = root.canRead() ? new File(root, path) : new File(path);
    if (!first.getName().startsWith(".gmp_")) {
      throw failure("gave an answer that is not gmp's");
    }
    stem = first.getPath();
    takesCalls = greeting.containsKey(AttachProtocol.TAKES_CALLS);
    Runtime.getRuntime().addShutdownHook(new Thread(this::removeAll));
  }

  /** A report that comes whole. */
  String ask(String report) throws Failure {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      File request = make(report);
      String answer = properties().getProperty(AttachProtocol.PREFIX + report);
      if (answer != null) {
        remove(request);
        return answer;
      }
    }
    throw failure("does not see the request " + file(report));
  }

  /** Begins a call. The agent does nothing until the reply is first read. */
  Reply call(String name, String... arguments) throws Failure {
    if (!takesCalls) {
      throw new Reply.Refused(failure("runs an older gmp, which has no '" + name + "'"));
    }
    return new Reply(this, name, List.of(arguments));
  }

  File file(String suffix) {
    return new File(stem + suffix);
  }

  synchronized File make(String suffix) throws Failure {
    File file = file(suffix);
    try {
      if (!exiting) {
        made.add(file);
        file.createNewFile();
      }
      return file;
    } catch (IOException e) {
      throw isGone() ? failure("has ended") : cannotWrite(file, e);
    }
  }

  void remove(File file) {
    boolean unused = file.delete();
    made.remove(file);
  }

  private synchronized void removeAll() {
    exiting = true;
    made.forEach(this::remove);
  }

  Properties properties() throws Failure {
    Properties properties = patiently(vm::getAgentProperties);
    String why = properties.getProperty(AttachProtocol.FAILURE);
    if (why != null) {
      throw failure("could not make the report: " + why);
    }
    return properties;
  }

  /** Attaching begins with SIGQUIT, which would end most other programs. */
  private VirtualMachine attach() throws IOException, AttachNotSupportedException, Failure {
    if (isGone()) {
      throw new Failure("there is no process " + pid);
    }
    if (LinuxProcess.isShownIn(proc)) {
      String obstacle = new LinuxProcess(proc).obstacleToAttaching();
      if (obstacle != null) {
        throw failure(obstacle);
      }
    } else if (VirtualMachine.list().stream().noneMatch(vm -> vm.id().equals(Long.toString(pid)))) {
      throw failure("is not a JVM of this user's");
    }
    return VirtualMachine.attach(Long.toString(pid));
  }

  private <T> T patiently(Callable<T> request) throws Failure {
    FutureTask<T> asking = new FutureTask<>(request);
    Thread asker = new Thread(asking);
    asker.setDaemon(true);
    asker.start();
    try {
      return asking.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Failure failure) {
        throw failure;
      } else if (e.getCause() instanceof AccessDeniedException) {
        throw failure(LinuxProcess.OF_ANOTHER_USER);
      }
      throw isGone()
          ? failure("has ended")
          : new Failure("cannot attach to process " + pid + ": " + reason(e));
    } catch (TimeoutException | InterruptedException e) {
      throw failure(
          "has not answered in %d s; its JVM may be waiting for a safepoint"
              .formatted(PATIENCE_SECONDS));
    }
  }

  private static String reason(ExecutionException e) {
    Throwable cause = e.getCause();
    return cause == null || cause.getMessage() == null ? "" + cause : cause.getMessage();
  }

  private boolean isGone() {
    return ProcessHandle.of(pid).isEmpty();
  }

  static Failure cannotWrite(File request, IOException e) {
    return new Failure("cannot write the request " + request + ": " + e.getMessage());
  }

  Failure failure(String what) {
    return new Failure("process " + pid + " " + what);
  }
}
