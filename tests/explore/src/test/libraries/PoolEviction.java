import java.util.NoSuchElementException;
import java.util.concurrent.FutureTask;
import org.apache.commons.pool.BasePoolableObjectFactory;
import org.apache.commons.pool.impl.GenericObjectPool;

/** In Commons Pool 1.5.5 a borrower that meets the evictor can wait for ever: POOL-184. */
public class PoolEviction {
  public static void main(String[] args) throws Exception {
    GenericObjectPool pool =
        new GenericObjectPool(
            new BasePoolableObjectFactory() {
              @Override
              public Object makeObject() {
                return new Object();
              }
            },
            1);
    pool.addObject();
    FutureTask<Object> borrower = new FutureTask<>(pool::borrowObject);
    new Thread(borrower).start();
    try {
      pool.evict();
    } catch (NoSuchElementException e) {
      // Another race: the borrower has emptied the pool under the evictor, which is then done.
    }
    borrower.get();
  }
}
