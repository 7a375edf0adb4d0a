package gmp.agent.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells from {@code /proc} whether it is safe to attach to a process. It reads only what every user
 * may: a process with capabilities hides its memory map and its root even from its owner.
 */
final class LinuxProcess {
  static final String OF_ANOTHER_USER = "belongs to another user; run this command as that user";

  private static final long SIGQUIT_BIT = 1 << 2;

  /** From this release, attaching looks for the socket in the target's own root first. */
  private static final int FIRST_TO_PREFER_TARGETS_ROOT = 25;

  // Threads of HotSpot's, as the kernel names them. From JDK 26 a long name loses its middle.
  private static final String VM_THREAD = "VM Thread";
  private static final String SIGNAL_THREAD = "Signal Dispatch";
  private static final String SIGNAL_THREAD_FROM_26 = "Signal ..atcher";

  private final Path proc;
  private final String pid;
  private final Map<String, List<String>> status = new HashMap<>();

  LinuxProcess(Path proc) throws IOException {
    this.proc = proc;
    pid = proc.getFileName().toString();
    for (String line : Files.readAllLines(proc.resolve("status"), ISO_8859_1)) {
      List<String> words = List.of(line.split(":?\\s+", -1));
      status.put(words.get(0), words.subList(1, words.size()));
    }
  }

  static boolean isShownIn(Path proc) {
    return Files.isDirectory(proc.resolve("task"));
  }

  /** Completes a sentence that begins with the process; null if nothing is in the way. */
  @Nullable String obstacleToAttaching() throws IOException {
    if (!word("Tgid", 0).equals(pid)) {
      return "is a thread; give its process's id";
    }
    if (!hasThread(VM_THREAD)) {
      return "is not a JVM";
    }
    String caller = new LinuxProcess(proc.resolveSibling("self")).effectiveUser();
    if (!caller.equals("0") && !caller.equals(effectiveUser())) {
      return OF_ANOTHER_USER;
    }
    if (word("State", 0).equals("T")) {
      return "is stopped, and cannot answer until it is continued";
    }
    if (!answersSigquit() && !isListening()) {
      return "has no attach socket, and its JVM does not handle the SIGQUIT that asks for one";
    }
    return null;
  }

  private String effectiveUser() {
    return word("Uid", 1);
  }

  /** With {@code -Xrs} there is no such thread, and a handler would be the host program's. */
  private boolean answersSigquit() throws IOException {
    long caught = Long.parseUnsignedLong(word("SigCgt", 0), 16);
    return (caught & SIGQUIT_BIT) != 0
        && (hasThread(SIGNAL_THREAD) || hasThread(SIGNAL_THREAD_FROM_26));
  }

  /** No signal is sent if the socket is in every place where this JDK might look for it. */
  private boolean isListening() {
    List<String> ids = status.getOrDefault("NSpid", List.of(pid));
    String innerPid = ids.get(ids.size() - 1);
    String socket = "tmp/.java_pid" + innerPid;
    boolean inOurRoot = Files.exists(Path.of("/", socket));
    if (!Files.isWritable(proc.resolve("root/tmp"))) {
      return inOurRoot && innerPid.equals(pid);
    }
    boolean mayLookInOurRoot =
        innerPid.equals(pid) && Runtime.version().feature() < FIRST_TO_PREFER_TARGETS_ROOT;
    return Files.exists(proc.resolve("root").resolve(socket)) && (inOurRoot || !mayLookInOurRoot);
  }

  private boolean hasThread(String name) throws IOException {
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(proc.resolve("task"))) {
      for (Path thread : threads) {
        if (nameOf(thread).equals(name)) {
          return true;
        }
      }
    }
    return false;
  }

  private static String nameOf(Path thread) {
    try {
      return Files.readString(thread.resolve("comm"), ISO_8859_1).strip();
    } catch (IOException ended) {
      return "";
    }
  }

  private String word(String field, int index) {
    List<String> words = status.getOrDefault(field, List.of());
    return index < words.size() ? words.get(index) : "0";
  }
}
