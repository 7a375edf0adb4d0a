import com.google.gson.Gson;

/**
 * Gson up to 2.10 shares the adapter of a type in a cycle before that adapter is complete:
 * https://github.com/google/gson/issues/1829.
 */
public class GsonCycle {
  static class Customer {
    Order latest;
  }

  static class Order {
    Customer customer;
  }

  public static void main(String[] args) throws InterruptedException {
    Gson gson = new Gson();
    Thread other = new Thread(() -> gson.fromJson("{\"latest\": {}}", Customer.class));
    other.start();
    gson.fromJson("{\"customer\": {}}", Order.class);
    other.join();
  }
}
