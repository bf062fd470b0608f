// Small HTTP and WebSocket clients for a server on 127.0.0.1. They share no code with the server.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace sigmaray::test {

using Headers = std::map<std::string, std::string>;

struct Reply {
  int status = 0;  // 0: no answer
  std::string body;
  Headers headers;  // by lower-case name
};

class TcpClient {
 public:
  static constexpr int kPatienceMs = 60'000;

  explicit TcpClient(int port);  // throws if nothing listens
  TcpClient(const TcpClient&) = delete;
  TcpClient& operator=(const TcpClient&) = delete;
  ~TcpClient();

  bool send(std::string_view bytes);
  void finish_sending();
  // The next bytes, left in place. Empty if they do not all come in time.
  std::optional<std::string> peek(std::size_t count, int timeout_ms);
  std::string take(std::size_t count);
  Reply read_reply();
  std::string read_to_end();

 private:
  bool fill(int timeout_ms);

  int socket_;
  std::string input_;
};

// One request on a connection of its own. Host and Content-Length are added unless given.
Reply http(int port, std::string_view method, std::string_view target, std::string_view body = {},
           const Headers& headers = {});

// Sends the bytes as they are, and returns all that comes back.
std::string raw_exchange(int port, std::string_view bytes);

class WebSocketClient {
 public:
  enum Opcode { kText = 1, kClose = 8, kPing = 9, kPong = 10 };
  struct Frame {
    int opcode;
    std::string payload;
  };

  explicit WebSocketClient(int port, std::string_view target = "/v1/results", Headers headers = {});

  const Reply& handshake() const { return handshake_; }  // 101 if it was accepted

  // The next text. Empty after the time, or once the server has closed.
  std::optional<std::string> receive(int timeout_ms);
  std::optional<Frame> receive_frame(int timeout_ms);
  void send(Opcode opcode, std::string_view payload);  // of at most 125 bytes

 private:
  TcpClient client_;
  Reply handshake_;
};

}  // namespace sigmaray::test
