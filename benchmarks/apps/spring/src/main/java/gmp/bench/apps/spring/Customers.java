package gmp.bench.apps.spring;

import gmp.bench.load.Load;
import gmp.bench.load.WebClient;
import java.io.IOException;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The {@link Shop}'s clients. A unit is a request. Of five, one buys and one lists a category. */
public final class Customers {
  private static final int CLIENTS = 50;
  private static final int QUANTITY = 3;

  private final WebClient shop;
  private final LongAdder orders = new LongAdder();

  private Customers(WebClient shop) {
    this.shop = shop;
  }

  public static void main(String[] args) throws Exception {
    Load load = Load.of(args);
    Customers customers = new Customers(WebClient.awaitServer(CLIENTS));
    load.run(CLIENTS, 40_000, customers::request);
    customers.checkTotals();
  }

  private void request(int unit) throws IOException {
    Product product = Product.numbered(unit / 5 % Product.COUNT);
    switch (unit % 5) {
      case 0 -> buy(product);
      case 1 -> list(product.category);
      default -> Load.expect(offer(product), shop.get("/products/" + product.id), "a product");
    }
  }

  private void buy(Product product) throws IOException {
    String order = "{\"product\":" + product.id + ",\"quantity\":" + QUANTITY + "}";
    String receipt = "{\"total\":" + product.price * QUANTITY + "}";
    Load.expect(receipt, shop.post("/orders", order), "a receipt");
    orders.increment();
  }

  private void list(int category) throws IOException {
    String offers =
        IntStream.range(0, Product.PER_CATEGORY)
            .mapToObj(i -> offer(Product.numbered(category * Product.PER_CATEGORY + i)))
            .collect(Collectors.joining(",", "[", "]"));
    Load.expect(offers, shop.get("/categories/" + category), "a category");
  }

  private void checkTotals() throws IOException {
    String totals = "{\"purchases\":" + orders + ",\"sold\":" + orders.sum() * QUANTITY + "}";
    Load.expect(totals, shop.get("/totals"), "the totals");
  }

  private static String offer(Product product) {
    return "{\"name\":\"" + product.name + "\",\"price\":" + product.price + "}";
  }
}
