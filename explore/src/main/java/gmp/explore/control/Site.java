package gmp.explore.control;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An instruction that takes a step. Rewritten code names it by its number. */
public final class Site {
  private static volatile Site[] all = new Site[4096];
  private static int count;

  public final Op op;

  /** The internal name of the class that the instruction names, or "". */
  public final String owner;

  /** The field or method. */
  public final String name;

  /** Whether the instruction is in the JDK. */
  public final boolean inJdk;

  /** Whether the search has seen two threads meet here, or must assume that they do. */
  boolean shared;

  /** What the names resolve to, once the instruction has run. */
  @Nullable Object link;

  /** How often the latest schedule that came here did so, for a strategy that aims at sites. */
  public int visits;

  /** That schedule. */
  public @Nullable Object visitor;

  /** The search that has listed this site. */
  public @Nullable Object history;

  Site(Op op, String owner, String name, boolean inJdk) {
    this.op = op;
    this.owner = owner;
    this.name = name;
    this.inJdk = inJdk;
  }

  /** Adds a site, and returns its number. */
  public static synchronized int register(Op op, String owner, String name, boolean inJdk) {
    Site[] sites = count < all.length ? all : Arrays.copyOf(all, count * 2);
    sites[count] = new Site(op, owner, name, inJdk);
    all = sites;
    return count++;
  }

  /** A step that a hook takes by itself, wherever it is called from. */
  static Site of(Op op, String name) {
    return new Site(op, "", name, false);
  }

  static Site get(int number) {
    return all[number];
  }
}
