package gmp.agent.diagnostics.inspect;

import gmp.agent.base.BootPackages;

/** Defines the packages that incidents and traces need, which most runs never load. */
public final class TracePackages {
  private static final String JCTOOLS = "gmp/shaded/jctools/";

  private TracePackages() {}

  /** Call this before the first use of package {@code incident}. */
  public static void defineIncidents() {
    BootPackages.define(JCTOOLS + "util/");
    BootPackages.define(JCTOOLS + "queues/");
    BootPackages.define(JCTOOLS + "queues/varhandle/");
    BootPackages.define("gmp/agent/diagnostics/incident/");
  }

  /** Call this before the first use of package {@code trace}. */
  public static void defineAll() {
    defineIncidents();
    BootPackages.define("gmp/agent/diagnostics/sight/");
    BootPackages.define("gmp/agent/diagnostics/output/");
    BootPackages.define("gmp/agent/diagnostics/trace/");
  }
}
