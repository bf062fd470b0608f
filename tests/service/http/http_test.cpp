#include "service/http/server.h"

#include <gmock/gmock.h>

#include <latch>
#include <thread>

#include "core/error.h"
#include "service/http/broadcast.h"
#include "service/http/guards.h"
#include "tests/support/http_client.h"

namespace sigmaray::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;
using testing::ThrowsMessage;

constexpr int kPatienceMs = TcpClient::kPatienceMs;
const std::string kPost = "POST / HTTP/1.1\r\nHost: localhost\r\n";

Response echo(const Request& request) {
  if (request.path == "/throw") throw std::runtime_error("broken");
  if (request.path == "/large") return {200, std::string(16 << 20, 'x')};
  std::string text = request.method + " " + request.path;
  for (const auto& [name, value] : request.query) text += " " + name + "=" + value;
  return {200, text + " " + request.body, "text/plain", {{"X-Path", request.path}}};
}

class Http : public testing::Test {
 protected:
  void start(ServerOptions options = {}, Server::Handler handler = echo) {
    options.port = 0;
    port = server.emplace(options, std::move(handler)).port();
  }
  int status(const Headers& headers, std::string_view target = "/") const {
    return http(port, "GET", target, "", headers).status;
  }

  std::optional<Server> server;
  int port = 0;
};

TEST_F(Http, DecodesRequestsAndProtectsAnswers) {
  start();
  Reply reply = http(port, "PUT", "/a%20b?x=1+2&y=%C2%B5&&token=t", "body");
  EXPECT_EQ(reply.body, "PUT /a b x=1 2 y=µ body");
  EXPECT_EQ(reply.headers["x-content-type-options"], "nosniff");
  EXPECT_EQ(reply.headers["cache-control"], "no-store");
  EXPECT_EQ(reply.headers["x-frame-options"], "DENY");
  EXPECT_THAT(reply.headers["content-security-policy"], StartsWith("default-src 'self'"));
  EXPECT_FALSE(http(port, "GET", "/%0d%0aExtra:%201").headers.contains("extra"));
  reply = http(port, "HEAD", "/");
  EXPECT_EQ(reply.headers["content-length"], "6");
  EXPECT_EQ(reply.body, "");
  EXPECT_EQ(status({}, "/throw"), 500);
  EXPECT_THAT(raw_exchange(port, "GET /old HTTP/1.0\r\n\r\n"), EndsWith("GET /old "));
}

TEST_F(Http, KeepsAliveContinuesAndTakesChunks) {
  start();
  TcpClient client(port);
  client.send(kPost + "Expect: 100-continue\r\nContent-Length: 2\r\n\r\n");
  EXPECT_EQ(client.read_reply().status, 100);
  const std::string chunked =
      kPost + "Transfer-Encoding: chunked\r\n\r\n1\r\nc\r\n2\r\nde\r\n0\r\n\r\n";
  client.send("ab" + chunked);
  EXPECT_EQ(client.read_reply().body, "POST / ab");
  EXPECT_EQ(client.read_reply().body, "POST / cde");
  for (const char letter : chunked) {
    client.send({&letter, 1});
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  EXPECT_EQ(client.read_reply().body, "POST / cde");
}

TEST_F(Http, NamesTheCauseOfEachMalformedRequest) {
  start({.max_body_bytes = 1000});
  const std::string chunked = kPost + "Transfer-Encoding: chunked\r\n\r\n";
  const struct {
    std::string bytes, status, cause;
  } cases[] = {{"\x16\x03\x01", "400", "not plain HTTP"},
               {"GET / HTTP/1.1\nHost: localhost\n\n", "400", "CR LF"},
               {"GET / HTTP/1.1\r\n\r\n", "400", "Host"},
               {"GET x HTTP/1.0\r\n\r\n", "400", "target"},
               {"GET /%4 HTTP/1.0\r\n\r\n", "400", "percent"},
               {"GET /?a=1&a=2 HTTP/1.0\r\n\r\n", "400", "twice"},
               {"GET /v1/results HTTP/1.0\r\n\r\n", "426", "WebSocket"},
               {kPost + "Content-Length: -1\r\n\r\n", "400", "Content-Length"},
               {kPost + "Content-Length: 9\r\n\r\nabc", "400", "complete"},
               {kPost + "Content-Length: 1001\r\nExpect: 100-continue\r\n\r\n", "413", "1000"},
               {kPost + "Transfer-Encoding: gzip\r\n\r\n", "400", "chunked"},
               {kPost + "Expect: more\r\n\r\n", "417", "Expect"},
               {kPost + "X: " + std::string(20'000, 'x') + "\r\n\r\n", "431", "headers"},
               {chunked + "zz\r\n", "400", "chunk"},
               {chunked + std::string(90'000, '0'), "400", "chunk"},
               {chunked + "3e8\r\n" + std::string(1000, 'x') + "\r\n1\r\n", "413", "1000"}};
  for (const auto& [bytes, code, cause] : cases) {
    const std::string answer = raw_exchange(port, bytes);
    EXPECT_THAT(answer, StartsWith("HTTP/1.1 " + code)) << bytes.substr(0, 100);
    EXPECT_THAT(answer, testing::ContainsRegex("\"error\":.*" + cause));
  }
  EXPECT_EQ(server->counters().refused, std::size(cases));
  EXPECT_EQ(http(port, "POST", "/", std::string(16 << 20, 'x')).status, 413);
  EXPECT_EQ(http(port, "POST", "/", std::string(1000, 'x')).status, 200);
}

TEST_F(Http, RefusesForeignHostsAndOrigins) {
  start();
  for (const char* host : {"localhost", "LOCALHOST:1", "[::1]:80", "[::1]", "127.0.0.1"})
    EXPECT_EQ(status({{"Host", host}}), 200) << host;
  for (const char* host : {"a.example", "127.0.0.1.example", "localhost:1@a", "192.0.2.1", ""})
    EXPECT_EQ(status({{"Host", host}}), 403) << host;
  for (const char* origin : {"null", "http://a.example", "http://127.0.0.1:1", ""}) {
    EXPECT_EQ(status({{"Origin", origin}}), 403) << origin;
    EXPECT_EQ(WebSocketClient(port, "/v1/results", {{"Origin", origin}}).handshake().status, 403);
  }
  EXPECT_EQ(status({{"Origin", fmt::format("http://127.0.0.1:{}", port)}}), 200);
  for (const char* site : {"cross-site", "same-site"}) {
    EXPECT_EQ(status({{"Sec-Fetch-Site", site}, {"Sec-Fetch-Mode", "no-cors"}}), 403);
    EXPECT_EQ(status({{"Sec-Fetch-Site", site}, {"Sec-Fetch-Mode", "navigate"}}), 200);
  }
}

TEST_F(Http, RequiresTheTokenAsHeaderQueryOrCookie) {
  start({.token = "a+b;c"});
  EXPECT_EQ(status({}), 401);
  for (const std::string wrong : {"", "a+b;", "a+b;d", "a+b;ca+b;c"}) {
    EXPECT_EQ(status({{"Authorization", "Bearer " + wrong}}), 401);
    EXPECT_EQ(status({}, "/?token=" + wrong), 401);
  }
  EXPECT_EQ(status({{"Authorization", "bearer a+b;c"}}), 200);
  EXPECT_EQ(WebSocketClient(port).handshake().status, 401);
  EXPECT_EQ(WebSocketClient(port, "/v1/results?token=a%2Bb%3Bc").handshake().status, 101);
  Reply page = http(port, "GET", "/?token=a+b;c");
  EXPECT_EQ(page.body, "GET / ");
  const std::string set = page.headers["set-cookie"], cookie = set.substr(0, set.find(';'));
  EXPECT_THAT(set, EndsWith("HttpOnly; SameSite=Strict"));
  EXPECT_EQ(status({{"Cookie", "other=1; " + cookie}}), 200);
  EXPECT_EQ(status({{"Cookie", cookie + "0"}}), 401);
  EXPECT_EQ(status({{"Cookie", cookie}, {"Origin", "http://127.0.0.1:1"}}), 403);
}

TEST(HttpGuards, OtherAddressesNeedAToken) {
  for (const char* address : {"0.0.0.0", "::", "192.0.2.1", "::ffff:192.0.2.1", "128.0.0.1"}) {
    EXPECT_THAT([&] { Guards({.address = address}); },
                ThrowsMessage<SettingsError>(HasSubstr("needs a token")));
  }
  for (const char* address : {"127.0.0.2", "::1", "localhost"})
    EXPECT_NO_THROW(Guards({.address = address}));
  EXPECT_THROW(Guards({.address = "a.example", .token = "t"}), SettingsError);
  const Guards guards({.address = "192.0.2.1", .token = "t"});
  EXPECT_NO_THROW(guards.admit({"GET", "/?token=t", {{"host", "192.0.2.1:80"}}}, 80));
  EXPECT_THROW(guards.admit({"GET", "/?token=t", {{"host", "a.example"}}}, 80), Refusal);
}

TEST_F(Http, SaysThatAPortIsInUse) {
  start();
  EXPECT_THAT([&] { Server({.port = port}, echo); },
              ThrowsMessage<SettingsError>(HasSubstr("in use")));
}

TEST_F(Http, LimitsConnectionsAndTime) {
  start({.max_connections = 2, .timeout_s = 1});
  WebSocketClient listener(port);
  TcpClient slow(port);
  slow.send(kPost);
  EXPECT_EQ(status({}), 503);
  EXPECT_EQ(slow.read_reply().status, 408);
  EXPECT_EQ(status({}), 200);
  server->publish("an idle listener stays");
  EXPECT_EQ(listener.receive(kPatienceMs), "an idle listener stays");
}

TEST_F(Http, SlowHandlersBlockNobodyAndTheirBodiesAreBoundedTogether) {
  std::latch entered(10), released(1);
  start({.max_body_bytes = 1000}, [&](const Request& request) {
    if (request.path == "/slow") {
      entered.count_down();
      released.wait();
    }
    return echo(request);
  });
  const std::string body(400, 'x');
  std::vector<std::jthread> clients(10);
  for (std::jthread& client : clients)
    client = std::jthread([&] { EXPECT_EQ(http(port, "POST", "/slow", body).status, 200); });
  entered.wait();
  EXPECT_EQ(status({}), 200);
  EXPECT_EQ(http(port, "POST", "/", body).status, 503);
  released.count_down();
  clients.clear();
  EXPECT_EQ(http(port, "POST", "/", body).status, 200);
}

TEST_F(Http, StreamsAnswersPingsAndClosesCleanly) {
  start();
  WebSocketClient listener(port), leaver(port);
  leaver.send(WebSocketClient::kClose, "");
  EXPECT_EQ(leaver.receive_frame(kPatienceMs).value().opcode, WebSocketClient::kClose);
  listener.send(WebSocketClient::kText, "ignored");
  listener.send(WebSocketClient::kPing, "there?");
  EXPECT_EQ(listener.receive_frame(kPatienceMs).value().payload, "there?");
  for (const int size : {1, 200, 70'000}) server->publish(std::string(size, 'x'));
  const std::jthread stopper([this] { server.reset(); });
  for (const int size : {1, 200, 70'000})
    EXPECT_EQ(listener.receive(kPatienceMs), std::string(size, 'x'));
  EXPECT_EQ(listener.receive_frame(kPatienceMs).value().payload, "\x03\xe9");  // 1001, going away
  listener.send(WebSocketClient::kClose, "");
}

TEST_F(Http, StoppingFinishesRunningRequestsAndLeavesStalledClients) {
  std::latch entered(1), released(1);
  start({.timeout_s = 100'000}, [&](const Request& request) {
    if (request.path == "/") {
      entered.count_down();
      released.wait();
    }
    return echo(request);
  });
  TcpClient idle(port), partial(port), deaf(port), running(port);
  const WebSocketClient stalled(port);
  partial.send(kPost + "Content-Length: 5\r\n\r\n");
  deaf.send("GET /large HTTP/1.0\r\n\r\n");
  running.send(kPost + "\r\n");
  for (int i = 0; i < 40; ++i) server->publish(std::string(1 << 20, 'x'));
  EXPECT_GT(server->counters().messages_dropped, 0);
  entered.wait();
  const std::jthread stopper([this] { server.reset(); });
  EXPECT_EQ(idle.read_to_end(), "");
  released.count_down();
  EXPECT_EQ(running.read_reply().status, 200);
}

TEST(Broadcast, AFullQueueDropsItsOldestMessages) {
  Broadcast broadcast;
  Broadcast::Listener listener(broadcast, [] {});
  for (std::size_t i = 0; i < Broadcast::kMaxMessages + 3; ++i)
    broadcast.publish(std::to_string(i));
  EXPECT_EQ(broadcast.dropped(), 3);
  EXPECT_EQ(*listener.next(), "3");
  broadcast.publish(std::string(Broadcast::kMaxBytes + 1, 'x'));
  EXPECT_EQ(listener.next()->size(), Broadcast::kMaxBytes + 1);
  EXPECT_EQ(listener.next(), nullptr);
}

}  // namespace
}  // namespace sigmaray::test
