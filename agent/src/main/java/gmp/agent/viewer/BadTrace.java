package gmp.agent.viewer;

import java.io.IOException;

/** A file that cannot be read as a trace. The message follows the file's name in a sentence. */
public final class BadTrace extends IOException {
  private static final long serialVersionUID = 1;

  BadTrace(String message) {
    super(message);
  }
}
