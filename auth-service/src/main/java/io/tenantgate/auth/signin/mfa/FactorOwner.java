package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.secret.Token;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.signin.SignInFlow;
import io.tenantgate.common.session.SessionId;
import org.jspecify.annotations.Nullable;

/**
 * Someone who may change a user's factors: that user soon after signing in, or on their way in with
 * no factor yet.
 *
 * @param token a secret of their browser, to which an unfinished set-up is tied
 * @param session the browser's own; while the sign-in is pending, the one that it will replace
 */
record FactorOwner(
    Visit visit,
    User user,
    Token token,
    @Nullable SessionId session,
    SignInFlow.@Nullable Pending pending) {}
