package gmp.explore.search;

import gmp.explore.control.Mixer;
import gmp.explore.control.Site;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What earlier schedules have shown about where a later one will have a choice. */
final class History {
  /** The JDK's sites are many and seldom at fault, so they get one draw in this many. */
  private static final int JDK_ODDS = 5;

  private final List<Site> inProgram = new ArrayList<>();
  private final List<Site> inJdk = new ArrayList<>();
  private int choices = 1;

  /** About how many choices a schedule has. */
  int choices() {
    return choices;
  }

  void finished(Sampler sampler) {
    if (!sampler.wantsEveryStep()) {
      choices = Math.max(sampler.choices(), (choices * 7 + sampler.choices()) / 8);
    }
  }

  /** Counts a visit, and returns how many {@code sampler} has made to the site. */
  int visit(Site site, Sampler sampler) {
    if (sampler.wantsEveryStep()) {
      return 0;
    }
    if (site.history != this) {
      site.history = this;
      (site.inJdk ? inJdk : inProgram).add(site);
    }
    site.visits = site.visitor == sampler ? site.visits + 1 : 1;
    site.visitor = sampler;
    return site.visits;
  }

  @Nullable Site anySite(Mixer random) {
    List<Site> sites = !inJdk.isEmpty() && random.below(JDK_ODDS) == 0 ? inJdk : inProgram;
    return sites.isEmpty() ? null : sites.get(random.below(sites.size()));
  }
}
