package gmp.micrometer;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Gives Spring Boot a {@link GmpMetrics}, which it binds to its registries. */
@AutoConfiguration
@ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
public class GmpMetricsAutoConfiguration {
  @Bean
  @ConditionalOnMissingBean
  GmpMetrics gmpMetrics() {
    return new GmpMetrics();
  }
}
