package gmp.agent.advice;

import gmp.agent.bridge.GmpBridge;
import gmp.agent.options.GroupOptions;
import gmp.agent.options.MethodGlob;
import gmp.agent.options.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import net.bytebuddy.asm.Advice;
import org.jspecify.annotations.Nullable;

/**
 * {@code group.NAME.methods=CLASS#METHOD}: a thread is in the group while it is inside a matching
 * method. The method asks for its group at each call, so a pattern that is dropped or moved needs
 * no change of code.
 */
public final class GroupMethods extends NamedMethods {
  /** The patterns that earlier instances follow already. */
  private static final Set<String> WOVEN = ConcurrentHashMap.newKeySet();

  public GroupMethods() {
    super("group.NAME.methods");
  }

  @Override
  List<MethodPattern> patternsIn(Options options) {
    List<MethodPattern> patterns = new ArrayList<>();
    for (GroupOptions group : options.groups()) {
      List<MethodGlob> globs = group.methods();
      for (MethodGlob glob : globs == null ? List.<MethodGlob>of() : globs) {
        if (WOVEN.add(glob.toString())) {
          patterns.add(new MethodPattern("group." + group.name() + ".methods", glob));
        }
      }
    }
    return patterns;
  }

  @Override
  public Advice change() {
    return Advice.to(InGroup.class);
  }

  static final class InGroup {
    private InGroup() {}

    @Advice.OnMethodEnter
    static @Nullable Object enter(@Advice.Origin("#t\\##m") String method) {
      return GmpBridge.enterGroup(method);
    }

    @Advice.OnMethodExit(onThrowable = Throwable.class)
    static void exit(@Advice.Enter @Nullable Object entered) {
      GmpBridge.exitGroup(entered);
    }
  }
}
