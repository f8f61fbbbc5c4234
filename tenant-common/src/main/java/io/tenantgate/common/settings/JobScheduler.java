package io.tenantgate.common.settings;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Has a thread for each periodic job, so that one which hangs holds up no other. Spring Boot's
 * scheduler runs them all on one thread once virtual threads are on.
 */
@SuppressWarnings("serial")
public final class JobScheduler extends ThreadPoolTaskScheduler {
  private final AtomicInteger jobs = new AtomicInteger();

  public JobScheduler() {
    setThreadNamePrefix("tenantgate-job-");
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(Runnable job, Instant start, Duration delay) {
    setPoolSize(jobs.incrementAndGet());
    return super.scheduleWithFixedDelay(job, start, delay);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(Runnable job, Duration delay) {
    return scheduleWithFixedDelay(job, getClock().instant(), delay);
  }
}
