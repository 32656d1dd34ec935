// An OpenID provider on loopback, with one client. It signs in whoever types a name.
// The arguments are its port, and the client's secret and address to return to.

const { createServer } = require("node:http");
const { text } = require("node:stream/consumers");
const { pathToFileURL } = require("node:url");

const [port, secret, redirect] = process.argv.slice(2);
const NAMES = { zoe: "Zoë Ångström", pat: "Pat" };
const FORM = `<form method="post"><label>Login <input name="login"></label><button>Log in</button></form>`;

async function logIn(provider, request, response) {
  if (request.method === "GET") {
    response.writeHead(200, { "Content-Type": "text/html" }).end(FORM);
    return;
  }
  const accountId = new URLSearchParams(await text(request)).get("login");
  const grant = new provider.Grant({ accountId, clientId: "verbarium" });
  grant.addOIDCScope("openid profile");
  const consent = { grantId: await grant.save() };
  await provider.interactionFinished(request, response, { login: { accountId }, consent });
}

async function main() {
  const { default: Provider } = await import(pathToFileURL(require.resolve("oidc-provider")));
  const provider = new Provider(`http://localhost:${port}`, {
    clients: [{ client_id: "verbarium", client_secret: secret, redirect_uris: [redirect] }],
    claims: { profile: ["name"] },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, name: NAMES[sub] }) }),
    pkce: { required: () => false },
    // The package's own pages load a font from the internet.
    features: { devInteractions: { enabled: false } },
    renderError: (context, cause) => (context.body = cause),
  });
  const answer = provider.callback();
  const server = createServer((request, response) =>
    request.url.startsWith("/interaction/") ? logIn(provider, request, response) : answer(request, response),
  );
  server.listen(port, "127.0.0.1");
}

main();
