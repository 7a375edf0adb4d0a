package gmp.agent.diagnostics.attach;

import gmp.agent.diagnostics.dump.GoroutineDump;
import gmp.agent.diagnostics.inspect.Status;
import gmp.agent.engine.Engine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Properties;

/** The agent's side of the {@link AttachProtocol}. Runs on the attach listener's thread. */
public final class AttachReply {
  private static final Calls CALLS = new Calls();

  private AttachReply() {}

  /** The serialized agent properties, with gmp's after them. */
  public static byte[] appendTo(byte[] serialized, Engine engine) throws IOException {
    Properties reply = new Properties();
    reply.setProperty(AttachProtocol.REQUEST_PATH, RequestFiles.named("").getPath());
    reply.setProperty(AttachProtocol.TAKES_CALLS, "1");
    if (RequestFiles.named(AttachProtocol.PS).exists()) {
      reply.setProperty(AttachProtocol.PREFIX + AttachProtocol.PS, Status.of(engine));
    }
    if (RequestFiles.named(AttachProtocol.DUMP).exists()) {
      reply.setProperty(AttachProtocol.PREFIX + AttachProtocol.DUMP, GoroutineDump.take());
    }
    CALLS.serve(reply, engine);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(serialized);
    reply.store(out, null);
    return out.toByteArray();
  }
}
