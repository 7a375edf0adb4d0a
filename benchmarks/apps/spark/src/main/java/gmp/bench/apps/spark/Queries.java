package gmp.bench.apps.spark;

import gmp.bench.load.Load;
import gmp.bench.load.Loopback;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Writes two Parquet tables, then queries them from two threads. A unit is a query that scans the
 * sales, joins them to their customers, and shuffles twice to rank the regions.
 */
public final class Queries {
  private static final int SALES = 500_000;
  private static final int CUSTOMERS = 50_000;
  private static final int REGIONS = 20;
  private static final int DAYS = 7;

  private static final String BY_REGION =
      """
      SELECT region, sum(spent) FROM (
        SELECT customer, sum(amount) AS spent FROM sales WHERE day <> %d GROUP BY customer)
      JOIN customers ON customer = id
      GROUP BY region ORDER BY region
      """;

  private Queries() {}

  public static void main(String[] args) throws Exception {
    Load load = Load.of(args);
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .appName("queries")
            .config("spark.driver.host", Loopback.HOST)
            .config("spark.ui.port", 0)
            .config("spark.local.dir", "data/scratch")
            .config("spark.sql.warehouse.dir", "data/warehouse")
            .getOrCreate();
    store(spark, "customers", CUSTOMERS, "id", "id % " + REGIONS + " AS region");
    store(
        spark,
        "sales",
        SALES,
        "id * 7919 % " + CUSTOMERS + " AS customer",
        "id % " + DAYS + " AS day",
        "id % 997 AS amount");
    List<List<Long>> expected = LongStream.range(0, DAYS).mapToObj(Queries::totalsWithout).toList();
    load.run(
        2,
        45,
        unit -> {
          List<Row> rows = spark.sql(BY_REGION.formatted(unit % DAYS)).collectAsList();
          List<Long> totals = rows.stream().map(row -> row.getLong(1)).toList();
          Load.expect(expected.get(unit % DAYS), totals, "the regions' totals");
        });
    System.exit(0);
  }

  private static void store(SparkSession spark, String table, int rows, String... columns) {
    spark.range(rows).selectExpr(columns).write().parquet("data/" + table);
    spark.read().parquet("data/" + table).createOrReplaceTempView(table);
  }

  private static List<Long> totalsWithout(long day) {
    long[] totals = new long[REGIONS];
    for (long id = 0; id < SALES; id++) {
      if (id % DAYS != day) {
        totals[(int) (id * 7919 % CUSTOMERS % REGIONS)] += id % 997;
      }
    }
    return Arrays.stream(totals).boxed().toList();
  }
}
