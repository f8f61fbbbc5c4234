package io.tenantgate.auth.foundation.authorization;

import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;

/**
 * Has every {@link ManagesTenant} operation wait for the gateways before it answers. A repeated
 * revocation finds nothing to change or nothing to delete, yet its caller will rely on it.
 */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
class RepeatedCalls {
  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  Advisor awaitingGateways(ObjectProvider<ChangeFeed> feed) {
    MethodInterceptor awaiting =
        call -> {
          try {
            Object result = call.proceed();
            feed.getObject().awaitGateways();
            return result;
          } catch (Refusal refusal) {
            if (refusal.code() == ErrorCode.NOT_FOUND) {
              feed.getObject().awaitGateways();
            }
            throw refusal;
          }
        };
    return new DefaultPointcutAdvisor(
        AnnotationMatchingPointcut.forMethodAnnotation(ManagesTenant.class), awaiting);
  }
}
