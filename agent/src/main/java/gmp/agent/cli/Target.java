package gmp.agent.cli;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import gmp.agent.diagnostics.inspect.AttachProtocol;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Properties;

/** A running JVM, and the commands' side of the {@link AttachProtocol}. */
final class Target {
  /** Another command that wants the same report may take the request away, having had its own. */
  private static final int ATTEMPTS = 5;

  private final long pid;
  private final Path proc;

  Target(long pid) {
    this.pid = pid;
    this.proc = Path.of("/proc", Long.toString(pid));
  }

  String ask(String report) throws Failure {
    try {
      checkIsJvm();
      VirtualMachine vm = VirtualMachine.attach(Long.toString(pid));
      try {
        return ask(vm, report);
      } finally {
        vm.detach();
      }
    } catch (AccessDeniedException e) {
      throw failure(LinuxProcess.OF_ANOTHER_USER);
    } catch (AttachNotSupportedException | IOException e) {
      throw new Failure("cannot attach to process " + pid + ": " + e.getMessage());
    }
  }

  private String ask(VirtualMachine vm, String report) throws IOException, Failure {
    String path = properties(vm).getProperty(AttachProtocol.REQUEST_PATH);
    if (path == null) {
      throw failure("is a JVM that gmp is not running in; start it with -javaagent:gmp.jar");
    }
    // The JVM may be in a container, with a temporary directory of its own.
    File root = proc.resolve("root").toFile();
    File request = root.canRead() ? new File(root, path + report) : new File(path + report);
    if (!request.getName().startsWith(".gmp_")) {
      throw failure("gave an answer that is not gmp's");
    }
    request.deleteOnExit();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      request.createNewFile();
      String answer = properties(vm).getProperty(AttachProtocol.PREFIX + report);
      if (answer != null) {
        return answer;
      }
    }
    throw failure("does not see the request " + request);
  }

  private Properties properties(VirtualMachine vm) throws IOException, Failure {
    Properties properties = vm.getAgentProperties();
    String why = properties.getProperty(AttachProtocol.FAILURE);
    if (why != null) {
      throw failure("could not make the report: " + why);
    }
    return properties;
  }

  /** Attaching begins with SIGQUIT, which would end most other programs. */
  private void checkIsJvm() throws IOException, Failure {
    if (ProcessHandle.of(pid).isEmpty()) {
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
  }

  private Failure failure(String what) {
    return new Failure("process " + pid + " " + what);
  }
}
