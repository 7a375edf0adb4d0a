package gmp.agent.diagnostics.attach;

import gmp.agent.diagnostics.inspect.Call;
import gmp.agent.diagnostics.inspect.Call.Refusal;
import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.runtime.OsThread;
import java.io.File;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The calls that are under way. While there are any, a thread ends those whose command has gone.
 */
final class Calls implements Runnable {
  private static final long LEASE_MILLIS = AttachProtocol.LEASE_SECONDS * 1000L;
  private static final long LEASE_NANOS = LEASE_MILLIS * 1_000_000;
  private static final long PERIOD_NANOS = 200_000_000;

  private final Map<String, Open> byId = new HashMap<>();
  private volatile @Nullable OsThread reaper;

  /** Opens the new calls, and adds the parts that are wanted. */
  synchronized void serve(Properties reply, Engine engine) {
    long began = System.nanoTime();
    if (RequestFiles.named(AttachProtocol.DOORBELL).exists()) {
      for (String rest : RequestFiles.after(AttachProtocol.CALL)) {
        admit(rest, engine);
      }
    }
    for (Open open : byId.values()) {
      if (open.partFile(open.number + 1).exists()) {
        open.advance();
        open.lastRead = began;
      }
      if (open.partFile(open.number).exists()) {
        reply.setProperty(AttachProtocol.PREFIX + open.partName(open.number), open.part);
      }
    }
    // No command could ask meanwhile, so that time does not count against any.
    long took = System.nanoTime() - began;
    for (Open open : byId.values()) {
      open.lastRead = Math.min(open.lastRead, began) + took;
    }
  }

  private void admit(String rest, Engine engine) {
    String[] words = rest.split("\\.", 3);
    File file = RequestFiles.named(AttachProtocol.CALL + rest);
    if (words.length < 3 || byId.containsKey(words[0])) {
      return;
    }
    if (System.currentTimeMillis() - file.lastModified() > LEASE_MILLIS) {
      return; // Its command was killed. One that still waits touches the file again.
    }
    Open open = new Open(words[0], file);
    try {
      startReaper();
      if (!RequestFiles.isTrusted(file)) {
        throw new Refusal("takes requests only from its own user");
      }
      open.call = Requests.open(words[1], RequestFiles.arguments(file, words[2]), engine);
    } catch (Refusal | IOException | RuntimeException | LinkageError | VirtualMachineError e) {
      open.fail(e);
    }
    byId.put(open.id, open);
  }

  private void startReaper() {
    if (reaper == null) {
      OsThread thread = Installed.platform().newThread("gmp-calls", null, this);
      thread.launch();
      reaper = thread;
    }
  }

  @Override
  public void run() {
    for (OsThread self = reap(); self != null; self = reap()) {
      self.parkFor(PERIOD_NANOS);
    }
  }

  /** Returns the reaper, or null once it has nothing left to watch. */
  private synchronized @Nullable OsThread reap() {
    try {
      for (Iterator<Open> all = byId.values().iterator(); all.hasNext(); ) {
        Open open = all.next();
        if (!open.file.exists() || System.nanoTime() - open.lastRead > LEASE_NANOS) {
          open.close();
          open.deleteFiles();
          all.remove();
        }
      }
    } catch (OutOfMemoryError heapFull) {
      // The next round tries again.
    }
    if (byId.isEmpty()) {
      reaper = null;
    }
    return reaper;
  }

  private static final class Open {
    final String id;
    final File file;
    long lastRead = System.nanoTime();
    @Nullable Call call;

    /** The last part that was made, and its number. */
    String part = AttachProtocol.END;

    long number;

    Open(String id, File file) {
      this.id = id;
      this.file = file;
    }

    String partName(long which) {
      return AttachProtocol.PART + id + "." + which;
    }

    File partFile(long which) {
      return RequestFiles.named(partName(which));
    }

    /** A call that has ended gives its last part again. */
    void advance() {
      number++;
      if (call == null) {
        return;
      }
      try {
        byte[] data = call.next();
        if (data == null) {
          part = AttachProtocol.END;
          close();
        } else {
          part = AttachProtocol.DATA + Base64.getEncoder().encodeToString(data);
        }
      } catch (Refusal | IOException | RuntimeException | LinkageError | VirtualMachineError e) {
        fail(e);
      }
    }

    void fail(Throwable why) {
      close();
      part =
          AttachProtocol.REFUSED
              + (why instanceof Refusal ? why.getMessage() : "could not answer: " + why);
    }

    void close() {
      Call ending = call;
      call = null;
      if (ending != null) {
        ending.close();
      }
    }

    void deleteFiles() {
      for (File each : new File[] {file, partFile(number), partFile(number + 1)}) {
        boolean unused = each.delete();
      }
    }
  }
}
