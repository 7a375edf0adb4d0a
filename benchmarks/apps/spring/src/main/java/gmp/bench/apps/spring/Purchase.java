package gmp.bench.apps.spring;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

/** One sale of a product. */
@Entity
public class Purchase {
  @Id @GeneratedValue @Nullable Long id;
  int product;
  int quantity;
}
