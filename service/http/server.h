// The service's HTTP and WebSocket server, with its guards. It knows nothing of measuring.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "core/formats/json.h"

namespace sigmaray {

struct Request {
  std::string method;  // HEAD arrives as GET
  std::string path;
  std::map<std::string, std::string> query;  // decoded
  std::string body;
};

struct Response {
  int status = 200;
  std::string body;
  std::string content_type = "application/json";
  std::map<std::string, std::string> headers;
};

Response json_response(const Json& body, int status = 200);

// {"error": cause}
Response error_response(int status, std::string_view cause);

struct ServerOptions {
  std::string address = "127.0.0.1";  // any but a loopback address needs a token
  int port = 8750;                    // 0: any free one
  std::string token;
  std::size_t max_body_bytes = std::size_t{256} << 20;
  int max_connections = 64;
  int timeout_s = 30;
};

class Server {
 public:
  // Runs on several threads at once, and may take seconds.
  using Handler = std::function<Response(const Request&)>;

  // Listens at once, on threads of its own. Throws SettingsError.
  Server(const ServerOptions& options, Handler handler);
  // Stops listening, lets running requests finish, and closes the WebSockets.
  ~Server();

  int port() const;

  // Sends the text to every client of /v1/results. It never waits: a slow client misses messages.
  void publish(std::string text);

  struct Counters {
    std::size_t connections = 0;
    std::size_t listeners = 0;  // WebSocket clients
    std::size_t refused = 0;
    std::size_t messages_dropped = 0;
  };
  Counters counters() const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace sigmaray
