package gmp.bench.harness;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import org.apache.commons.math3.stat.StatUtils;

/** The median and range of some samples. With a handful of rounds, the range is all there is. */
record Spread(double median, double low, double high) {
  static Spread of(Collection<Double> samples) {
    double[] values = samples.stream().mapToDouble(Double::doubleValue).toArray();
    return new Spread(
        StatUtils.percentile(values, 50), StatUtils.min(values), StatUtils.max(values));
  }

  /** Three significant digits, with thousands grouped. */
  static String format(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
  }

  /** The median, then the range if there is one. */
  String asRatio() {
    return low == high
        ? ratio(median)
        : ratio(median) + " (" + ratio(low) + "-" + ratio(high) + ")";
  }

  private static String ratio(double value) {
    return value >= 10 ? format(value) : String.format(Locale.ROOT, "%.2f", value);
  }
}
