package gmp.agent.diagnostics.inspect;

import gmp.agent.engine.Engine;
import gmp.agent.engine.Installed;
import gmp.agent.jdk.Accessor;
import gmp.agent.jdk.Internals;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.util.Properties;

/** The agent's side of the {@link AttachProtocol}. Runs on the attach listener's thread. */
public final class AttachReply {
  /** {@code jdk.internal.vm.VMSupport}. */
  public interface Vm {
    String getVMTemporaryDirectory();
  }

  /** Where the attach mechanism keeps its own files, so writable wherever attaching works. */
  private static final class Requests {
    static final String PATH =
        new File(
                Accessor.bind(Vm.class, Internals.type("jdk.internal.vm.VMSupport"))
                    .getVMTemporaryDirectory(),
                ".gmp_" + Long.toHexString(System.nanoTime()) + ".")
            .getPath();
  }

  private AttachReply() {}

  /** The serialized agent properties, with gmp's after them. */
  public static byte[] appendTo(byte[] serialized, Engine engine) throws IOException {
    Properties reply = new Properties();
    reply.setProperty(AttachProtocol.REQUEST_PATH, Requests.PATH);
    if (isWanted(AttachProtocol.PS)) {
      reply.setProperty(AttachProtocol.PREFIX + AttachProtocol.PS, Status.of(engine));
    }
    if (isWanted(AttachProtocol.DUMP)) {
      reply.setProperty(
          AttachProtocol.PREFIX + AttachProtocol.DUMP, GoroutineDump.of(Installed.scheduler()));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(serialized);
    reply.store(out, null);
    return out.toByteArray();
  }

  private static boolean isWanted(String report) {
    return new File(Requests.PATH + report).exists();
  }
}
