package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.secret.Token;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.signin.SignInFlow;
import io.tenantgate.common.session.SessionId;
import org.jspecify.annotations.Nullable;

/**
 * A user who may change their factors: they signed in recently, or are signing in and have no
 * factor yet.
 *
 * @param token a secret of their browser, to which an unfinished set-up is tied
 * @param session the browser's session; while the sign-in is pending, the one that it will replace
 */
record FactorOwner(
    Visit visit,
    User user,
    Token token,
    @Nullable SessionId session,
    SignInFlow.@Nullable Pending pending) {}
