package gmp.explore.control;

import org.jspecify.annotations.Nullable;

/**
 * A field, or the elements of arrays. It remembers who used it in a few objects, to learn at which
 * sites threads meet. A wrong guess costs only efficiency, as some schedules switch at any site.
 */
final class Location {
  private static final int OBJECTS = 8;

  private final @Nullable Object[] objects = new Object[OBJECTS];
  private final @Nullable Site[] sites = new Site[OBJECTS];

  /** The one G that has used each object, or null if several have. */
  private final @Nullable G[] users = new G[OBJECTS];

  private @Nullable Schedule schedule;
  private int size;
  private int oldest;

  /** Notes a use, and marks the sites involved if another G has used the same object. */
  void use(G g, Object object, Site site) {
    if (schedule != g.schedule) {
      schedule = g.schedule;
      size = 0;
      oldest = 0;
    }
    for (int i = 0; i < size; i++) {
      if (objects[i] == object) {
        Site before = sites[i];
        if (users[i] != g) {
          site.shared = true;
          if (before != null && before.op != Op.WRITE) {
            before.shared = true;
          }
          users[i] = null;
        }
        sites[i] = site;
        return;
      }
    }
    int slot = size < OBJECTS ? size++ : oldest++ & (OBJECTS - 1);
    objects[slot] = object;
    users[slot] = g;
    sites[slot] = site;
  }
}
