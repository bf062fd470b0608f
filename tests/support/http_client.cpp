#include "tests/support/http_client.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cctype>
#include <utility>

#include "core/error.h"

namespace sigmaray::test {
namespace {

std::string request_head(int port, std::string_view method, std::string_view target,
                         Headers headers) {
  headers.emplace("Host", fmt::format("127.0.0.1:{}", port));
  std::string head = fmt::format("{} {} HTTP/1.1\r\n", method, target);
  for (const auto& [name, value] : headers) head += fmt::format("{}: {}\r\n", name, value);
  return head + "\r\n";
}

}  // namespace

TcpClient::TcpClient(int port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) return;
  close(socket_);
  throw Error("nothing listens on port {}", port);
}

TcpClient::~TcpClient() { close(socket_); }

bool TcpClient::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0) return false;
    bytes.remove_prefix(count);
  }
  return true;
}

void TcpClient::finish_sending() { shutdown(socket_, SHUT_WR); }

bool TcpClient::fill(int timeout_ms) {
  pollfd wanted{socket_, POLLIN};
  if (poll(&wanted, 1, timeout_ms) <= 0) return false;
  std::array<char, 1 << 16> bytes;
  const ssize_t count = recv(socket_, bytes.data(), bytes.size(), 0);
  if (count > 0) input_.append(bytes.data(), count);
  return count > 0;
}

std::optional<std::string> TcpClient::peek(std::size_t count, int timeout_ms) {
  while (input_.size() < count) {
    if (!fill(timeout_ms)) return std::nullopt;
  }
  return input_.substr(0, count);
}

std::string TcpClient::take(std::size_t count) {
  std::string bytes = peek(count, kPatienceMs).value_or(input_);
  input_.erase(0, count);
  return bytes;
}

Reply TcpClient::read_reply() {
  while (input_.find("\r\n\r\n") == input_.npos) {
    if (!fill(kPatienceMs)) return {};
  }
  const auto next_line = [this] { return take(input_.find("\r\n") + 2); };
  Reply reply{std::stoi(next_line().substr(9, 3))};
  for (std::string line = next_line(); line != "\r\n"; line = next_line()) {
    std::string name = line.substr(0, line.find(':'));
    for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
    reply.headers[name] = line.substr(name.size() + 2, line.size() - name.size() - 4);
  }
  if (reply.headers.contains("content-length"))
    reply.body = take(std::stoul(reply.headers["content-length"]));
  return reply;
}

std::string TcpClient::read_to_end() {
  while (fill(kPatienceMs)) continue;
  return std::exchange(input_, {});
}

Reply http(int port, std::string_view method, std::string_view target, std::string_view body,
           const Headers& headers) {
  Headers all = headers;
  all.emplace("Connection", "close");
  if (!all.contains("Transfer-Encoding"))
    all.emplace("Content-Length", std::to_string(body.size()));
  TcpClient client(port);
  if (!client.send(request_head(port, method, target, std::move(all))) || !client.send(body))
    return {};
  return client.read_reply();
}

std::string raw_exchange(int port, std::string_view bytes) {
  TcpClient client(port);
  client.send(bytes);
  client.finish_sending();
  return client.read_to_end();
}

WebSocketClient::WebSocketClient(int port, std::string_view target, Headers headers)
    : client_(port) {
  headers.insert({{"Connection", "Upgrade"},
                  {"Upgrade", "websocket"},
                  {"Sec-WebSocket-Version", "13"},
                  {"Sec-WebSocket-Key", "AAECAwQFBgcICQoLDA0ODw=="}});
  client_.send(request_head(port, "GET", target, std::move(headers)));
  handshake_ = client_.read_reply();
}

std::optional<WebSocketClient::Frame> WebSocketClient::receive_frame(int timeout_ms) {
  std::optional<std::string> head = client_.peek(2, timeout_ms);
  if (!head) return std::nullopt;
  std::size_t size = (*head)[1] & 0x7f;
  if (size >= 126) {
    head = client_.peek(size == 126 ? 4 : 10, timeout_ms);
    if (!head) return std::nullopt;
    size = 0;
    for (const unsigned char byte : head->substr(2)) size = size << 8 | byte;
  }
  if (!client_.peek(head->size() + size, timeout_ms)) return std::nullopt;
  return Frame{(*head)[0] & 0x0f, client_.take(head->size() + size).substr(head->size())};
}

std::optional<std::string> WebSocketClient::receive(int timeout_ms) {
  while (std::optional<Frame> frame = receive_frame(timeout_ms)) {
    if (frame->opcode == kText) return std::move(frame->payload);
    if (frame->opcode != kClose) continue;
    send(kClose, frame->payload);
    break;
  }
  return std::nullopt;
}

void WebSocketClient::send(Opcode opcode, std::string_view payload) {
  // A mask of zeros leaves the payload as it is.
  std::string frame{static_cast<char>(0x80 | opcode), static_cast<char>(0x80 | payload.size())};
  client_.send(frame.append(4, '\0').append(payload));
}

}  // namespace sigmaray::test
