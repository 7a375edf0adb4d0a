package gmp.bench.apps.spring;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** Something that the shop sells. */
@Entity
public class Product {
  static final int COUNT = 200;
  static final int PER_CATEGORY = 10;

  @Id int id;
  String name = "";
  int category;
  int price;
  long sold;

  static Product numbered(int id) {
    Product product = new Product();
    product.id = id;
    product.name = "product " + id;
    product.category = id / PER_CATEGORY;
    product.price = 100 + id;
    return product;
  }
}
