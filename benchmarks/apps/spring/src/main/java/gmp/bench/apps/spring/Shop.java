package gmp.bench.apps.spring;

import jakarta.annotation.PostConstruct;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.stream.IntStream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** A JSON service on Spring Boot's defaults: Tomcat's 200 workers and Hikari's 10 connections. */
@SpringBootApplication
@EnableJpaRepositories(considerNestedRepositories = true)
@RestController
public class Shop {
  interface Products extends JpaRepository<Product, Integer> {
    List<Product> findByCategoryOrderById(int category);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Product findLockedById(int id);

    @Query("select sum(sold) from Product")
    long sold();
  }

  interface Purchases extends JpaRepository<Purchase, Long> {}

  record Offer(String name, int price) {
    static Offer of(Product product) {
      return new Offer(product.name, product.price);
    }
  }

  record Order(int product, int quantity) {}

  record Receipt(int total) {}

  record Totals(long purchases, long sold) {}

  private final Products products;
  private final Purchases purchases;

  Shop(Products products, Purchases purchases) {
    this.products = products;
    this.purchases = purchases;
  }

  public static void main(String[] args) {
    SpringApplication.run(Shop.class, args);
  }

  @PostConstruct
  void stock() {
    products.saveAll(IntStream.range(0, Product.COUNT).mapToObj(Product::numbered).toList());
  }

  @GetMapping("/products/{id}")
  Offer product(@PathVariable int id) {
    return Offer.of(products.findById(id).orElseThrow());
  }

  @GetMapping("/categories/{category}")
  List<Offer> category(@PathVariable int category) {
    return products.findByCategoryOrderById(category).stream().map(Offer::of).toList();
  }

  @PostMapping("/orders")
  @Transactional
  Receipt buy(@RequestBody Order order) {
    Product product = products.findLockedById(order.product());
    product.sold += order.quantity();
    Purchase purchase = new Purchase();
    purchase.product = product.id;
    purchase.quantity = order.quantity();
    purchases.save(purchase);
    return new Receipt(product.price * order.quantity());
  }

  @GetMapping("/totals")
  Totals totals() {
    return new Totals(purchases.count(), products.sold());
  }
}
