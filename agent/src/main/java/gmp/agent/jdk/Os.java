package gmp.agent.jdk;

import java.io.File;

/** Which operating system this JDK is for. A command line can make {@code os.name} say anything. */
public final class Os {
  public static final boolean IS_LINUX =
      Class.forName(Object.class.getModule(), "sun.nio.ch.EPoll") != null;

  /** As macOS has. */
  public static final boolean HAS_KQUEUE =
      !IS_LINUX && Class.forName(Object.class.getModule(), "sun.nio.ch.KQueue") != null;

  public static final boolean IS_WINDOWS = File.separatorChar == '\\';

  private Os() {}
}
