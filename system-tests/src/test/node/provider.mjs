// An OpenID provider that we did not write: node provider.mjs PORT ISSUER OUR-PROVIDER-ADDRESS
// Any name signs in. The client is "tenantgate", with the secret "the secret".
import {createServer} from "node:http";
import {text} from "node:stream/consumers";
import Provider from "oidc-provider";

const [port, issuer, ours] = process.argv.slice(2);
const page = body => `<!doctype html><title>Provider</title>${body}`;

const provider = new Provider(issuer, {
  clients: [{
    client_id: "tenantgate",
    client_secret: "the secret",
    redirect_uris: [`${ours}/callback`],
    backchannel_logout_uri: `${ours}/logout`,
    backchannel_logout_session_required: true,
  }],
  claims: {openid: ["sub"], profile: ["name", "preferred_username", "groups"], email: ["email", "email_verified"]},
  findAccount: (context, name) => ({
    accountId: name,
    claims: () => ({
      sub: name, name: `${name} Example`, preferred_username: name, groups: ["finance"],
      email: `${name}@mail.example`, email_verified: true,
    }),
  }),
  // Its own pages load fonts from another site.
  features: {
    devInteractions: {enabled: false},
    backchannelLogout: {enabled: true},
    rpInitiatedLogout: {
      logoutSource: (context, form) => {
        context.body = page(`${form}<button form="op.logoutForm" name="logout" value="yes">Sign out</button>`);
      },
      postLogoutSuccessSource: context => { context.body = page("<h1>Signed out</h1>"); },
    },
  },
  // Its default refuses loopback, where the logout address is.
  fetch: (address, {dispatcher, ...options}) => fetch(address, options),
});

async function interact(request, response) {
  const {prompt, session} = await provider.interactionDetails(request, response);
  if (prompt.name === "consent") {
    const grant = new provider.Grant({accountId: session.accountId, clientId: "tenantgate"});
    grant.addOIDCScope("openid profile email");
    return provider.interactionFinished(request, response, {consent: {grantId: await grant.save()}});
  }
  if (request.method === "GET") {
    return response.setHeader("Content-Type", "text/html")
      .end(page('<form method="post"><input name="login"><button>Sign in</button></form>'));
  }
  const accountId = new URLSearchParams(await text(request)).get("login");
  return provider.interactionFinished(request, response, accountId ? {login: {accountId}} : {error: "access_denied"});
}

const protocol = provider.callback();
createServer((request, response) => (request.url.startsWith("/interaction/") ? interact : protocol)(request, response))
  .listen(Number(port), "127.0.0.1");
