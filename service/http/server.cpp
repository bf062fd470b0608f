// Each connection has a thread and an io_context of its own, so a slow handler or client holds up
// nobody else, and other threads touch a connection only to wake it.
#include "service/http/server.h"

// clang-format off
#include <utility>  // Asio 1.74 needs it first
// clang-format on
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <list>
#include <optional>
#include <thread>

#include "core/error.h"
#include "service/http/broadcast.h"
#include "service/http/guards.h"

namespace sigmaray {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
namespace websocket = boost::beast::websocket;
using boost::system::error_code;
using Clock = std::chrono::steady_clock;
using Socket = asio::basic_stream_socket<asio::ip::tcp, asio::io_context::executor_type>;
using Parser = http::request_parser<http::string_body>;

constexpr std::size_t kMaxHeadBytes = 16 << 10;
constexpr std::size_t kFullBodies = 4;     // all bodies together may take this many of the largest
constexpr std::size_t kSpareThreads = 64;  // for connections that are being refused or closed
constexpr std::chrono::milliseconds kGrace{500};  // for a client to take its leave
constexpr std::chrono::seconds kSilence{2};  // after which a refused client has stopped sending

struct Shared {
  const ServerOptions options;
  const Server::Handler handler;
  const Guards guards{options};
  int port = 0;
  Broadcast broadcast;
  std::atomic<bool> stopping = false;
  std::atomic<std::size_t> connections = 0, refused = 0, body_bytes = 0;
};

std::string_view view(boost::beast::string_view text) { return {text.data(), text.size()}; }

class Connection {
 public:
  explicit Connection(Shared& shared) : shared_(shared) { io_.get_executor().on_work_started(); }

  Socket& socket() { return socket_; }
  bool finished() const { return finished_; }
  void wake() {
    asio::post(io_, [] {});
  }

  void start(bool admitted) {
    thread_ = std::jthread([this, admitted] {
      try {
        if (admitted) {
          serve();
        } else {
          refuse({503, fmt::format("there are {} connections already",
                                   shared_.options.max_connections)});
        }
        linger();
      } catch (...) {  // out of memory: only this connection ends
      }
      error_code ignored;
      socket_.close(ignored);
      finished_ = true;
    });
  }

 private:
  Clock::time_point timeout() const {
    return Clock::now() + std::chrono::seconds(shared_.options.timeout_s);
  }

  // False at the deadline, which a shutdown brings forward.
  bool wait(Socket::wait_type type, Clock::time_point deadline, Clock::duration grace) {
    bool done = false;
    socket_.async_wait(type, [&done](error_code) { done = true; });
    while (!done) {
      if (shared_.stopping) give_up_ = std::min(give_up_, Clock::now() + grace);
      if (io_.run_one_until(std::min(deadline, give_up_)) > 0) continue;
      error_code ignored;
      socket_.cancel(ignored);
      while (!done) io_.run_one();
      return false;
    }
    return true;
  }

  // Appends to input_. False if the client has closed, the time is up or the server stops.
  bool receive(Clock::time_point deadline, Clock::duration grace = {}) {
    std::array<char, 32 << 10> bytes;
    while (Clock::now() < deadline && wait(Socket::wait_read, deadline, grace)) {
      error_code error;
      input_.append(bytes.data(), socket_.read_some(asio::buffer(bytes), error));
      if (error != asio::error::would_block) return !error;
    }
    return false;
  }

  bool send(std::string_view bytes) {
    const Clock::time_point deadline = timeout();
    while (!bytes.empty()) {
      error_code error;
      bytes.remove_prefix(socket_.write_some(asio::buffer(bytes.data(), bytes.size()), error));
      if (error &&
          (error != asio::error::would_block || !wait(Socket::wait_write, deadline, kGrace)))
        return false;
    }
    return true;
  }

  bool reply(const Response& response, bool keep_alive) {
    give_up_ = Clock::time_point::max();
    const auto reason = http::obsolete_reason(http::int_to_status(response.status));
    return send(format_head(response, view(reason), keep_alive) +
                (head_only_ ? "" : response.body));
  }

  void refuse(const Refusal& refusal) {
    ++shared_.refused;
    reply(error_response(refusal.status, refusal.cause), false);
  }

  // Closing with input unread would reset the connection, and the client would lose its answer.
  void linger() {
    error_code error;
    socket_.shutdown(Socket::shutdown_send, error);
    const Clock::time_point deadline = timeout();
    while (!error && receive(std::min(deadline, Clock::now() + kSilence), kGrace / 10))
      input_.clear();
  }

  [[noreturn]] void throw_incomplete(Clock::time_point deadline) const {
    if (shared_.stopping) throw Refusal{503, "the service is stopping"};
    if (Clock::now() < deadline) throw Refusal{400, "the request ends before it is complete"};
    throw Refusal{408,
                  fmt::format("the request took over {} s to send", shared_.options.timeout_s)};
  }

  void check(const error_code& error) const {
    if (!error || error == http::error::need_more) return;
    if (error == http::error::body_limit)
      throw Refusal{413, fmt::format("the body is over {} bytes", shared_.options.max_body_bytes)};
    if (error == http::error::header_limit)
      throw Refusal{431, fmt::format("the URL and headers are over {} bytes", kMaxHeadBytes)};
    throw Refusal{400,
                  "the request is not plain HTTP/1.1 with CR LF line ends: " + error.message()};
  }

  // False if the client has nothing more to ask. Each try parses from the start, because Beast's
  // limit counts only what it has not consumed.
  bool read_head(std::optional<Parser>& parser, Clock::time_point deadline, bool first) {
    while (true) {
      input_.erase(0, input_.find_first_not_of("\r\n"));
      parser.emplace();
      parser->header_limit(kMaxHeadBytes);
      parser->body_limit(shared_.options.max_body_bytes);
      error_code error;
      const std::size_t used = parser->put(asio::buffer(input_, kMaxHeadBytes), error);
      head_only_ = input_.starts_with("HEAD ");
      if (error == http::error::need_more && input_.size() >= kMaxHeadBytes)
        error = http::error::header_limit;
      check(error);
      if (parser->is_header_done()) {
        input_.erase(0, used);
        return true;
      }
      if (receive(deadline)) continue;
      if (input_.empty() && !(first && Clock::now() >= deadline)) return false;
      throw_incomplete(deadline);
    }
  }

  // Counts bytes as they arrive, so that merely announcing a large body keeps nobody out.
  void read_body(Parser& parser, Clock::time_point deadline) {
    parser.eager(true);
    while (!parser.is_done()) {
      error_code error;
      if (!input_.empty()) input_.erase(0, parser.put(asio::buffer(input_), error));
      check(error);
      const std::size_t size = parser.get().body().size();
      const std::size_t all = shared_.body_bytes += size - std::exchange(body_bytes_, size);
      if (all / kFullBodies > shared_.options.max_body_bytes)
        throw Refusal{503, "too many large bodies are arriving at once; try again"};
      if (parser.is_done()) return;
      if (input_.size() > kMaxHeadBytes) throw Refusal{400, "a chunk's header is too long"};
      if (!receive(deadline)) throw_incomplete(deadline);
    }
  }

  Response handle(const Request& request) const {
    try {
      return shared_.handler(request);
    } catch (const std::exception& error) {
      return error_response(500, error.what());
    } catch (...) {
      return error_response(500, "the request failed for an unknown reason");
    }
  }

  // One request and its answer. False if the connection is to end.
  bool exchange(bool first) {
    const Clock::time_point deadline = timeout();
    std::optional<Parser> parser;
    if (!read_head(parser, deadline, first)) return false;
    auto& message = parser->get();
    RequestHead head{std::string(view(message.method_string())),
                     std::string(view(message.target()))};
    for (const auto& field : message) head.add(view(field.name_string()), view(field.value()));
    const bool modern = message.version() == 11;
    if (modern && !head.fields.contains("host")) throw Refusal{400, "the Host header is missing"};
    Admission admission = shared_.guards.admit(head, shared_.port);
    if (admission.websocket) {
      if (!websocket::is_upgrade(message))
        throw Refusal{400, "a WebSocket needs HTTP/1.1's Upgrade"};
      stream_results(*parser);
      return false;
    }
    if (modern && head.fields.contains("expect")) send("HTTP/1.1 100 Continue\r\n\r\n");
    read_body(*parser, deadline);
    admission.request.body = std::move(message.body());
    Response response = handle(std::exchange(admission.request, {}));
    shared_.body_bytes -= std::exchange(body_bytes_, 0);
    if (!admission.cookie.empty()) response.headers["Set-Cookie"] = admission.cookie;
    const bool keep_alive = parser->keep_alive() && !shared_.stopping;
    return reply(response, keep_alive) && keep_alive;
  }

  void serve() {
    std::optional<Refusal> refusal;
    try {
      for (bool first = true; exchange(first);) first = false;
    } catch (Refusal& thrown) {
      refusal = std::move(thrown);
    } catch (const std::exception& error) {
      refusal = Refusal{500, error.what()};
    }
    shared_.body_bytes -= std::exchange(body_bytes_, 0);
    --shared_.connections;
    if (refusal) refuse(*refusal);
  }

  // Ends when the client leaves, takes nothing for the time limit, or the server stops.
  void stream_results(const Parser& parser) {
    Broadcast::Listener listener(shared_.broadcast, [this] { wake(); });
    websocket::stream<Socket&, false> stream(socket_);
    stream.auto_fragment(false);
    error_code error;
    stream.accept(parser.get(), error);
    std::array<char, 512> ignored;  // reading is what answers pings and closes
    Broadcast::Message message;
    bool reading = false, writing = false, closing = false;
    Clock::time_point stalled;
    const auto then = [&error](bool& busy) {
      busy = true;
      return [&error, &busy](error_code result, std::size_t = 0) {
        busy = false;
        if (result) error = result;
      };
    };
    while (!error && (!closing || writing)) {
      if (!reading) stream.async_read_some(asio::buffer(ignored), then(reading));
      if (!writing && stream.is_open()) {
        stalled = timeout();
        const bool stopping = shared_.stopping;  // read first, so that no last message is missed
        message = listener.next();
        closing = !message && stopping;
        if (message) stream.async_write(asio::buffer(*message), then(writing));
        if (closing) stream.async_close(websocket::close_code::going_away, then(writing));
      }
      if (shared_.stopping || !stream.is_open())
        give_up_ = std::min(give_up_, Clock::now() + kGrace);
      const Clock::time_point deadline = std::min(give_up_, writing ? stalled : timeout());
      if (io_.run_one_until(deadline) == 0 && (writing || deadline == give_up_)) break;
    }
    socket_.close(error);
    io_.poll();  // the cancelled operations refer to this frame
  }

  Shared& shared_;
  asio::io_context io_{1};
  Socket socket_{io_.get_executor()};
  std::string input_;
  std::size_t body_bytes_ = 0;  // this connection's part of the shared count
  bool head_only_ = false;
  Clock::time_point give_up_ = Clock::time_point::max();
  std::atomic<bool> finished_ = false;
  std::jthread thread_;
};

}  // namespace

class Server::Implementation {
 public:
  Implementation(const ServerOptions& options, Handler handler)
      : shared{options, std::move(handler)} {
    try {
      const asio::ip::tcp::endpoint endpoint(asio::ip::make_address(shared.guards.address()),
                                             static_cast<unsigned short>(options.port));
      acceptor_.open(endpoint.protocol());
      acceptor_.set_option(Socket::reuse_address(true));
      acceptor_.bind(endpoint);
      acceptor_.listen();
      acceptor_.non_blocking(true);
      shared.port = acceptor_.local_endpoint().port();
    } catch (const boost::system::system_error& error) {
      throw SettingsError("cannot listen on {} port {}: {}", options.address, options.port,
                          error.code() == asio::error::address_in_use
                              ? "the port is in use by another program"
                              : error.code().message());
    }
    await_client();
    thread_ = std::thread([this] { io_.run(); });
  }

  ~Implementation() {
    io_.stop();
    thread_.join();
    error_code ignored;
    acceptor_.close(ignored);
    shared.stopping = true;
    for (Connection& connection : connections_) connection.wake();
  }

  Shared shared;

 private:
  void await_client() {
    acceptor_.async_wait(Socket::wait_read, [this](error_code) {
      connections_.remove_if([](const Connection& connection) { return connection.finished(); });
      // Without threads, descriptors or memory to spare, clients wait in the system's backlog.
      if (!accept()) std::this_thread::sleep_for(std::chrono::milliseconds(10));
      await_client();
    });
  }

  bool accept() {
    const auto most = static_cast<std::size_t>(shared.options.max_connections);
    if (connections_.size() >= most + kSpareThreads) return false;
    const bool admitted = shared.connections < most;
    try {
      std::list<Connection> added;
      Socket& socket = added.emplace_back(shared).socket();
      acceptor_.accept(socket);
      socket.non_blocking(true);
      socket.set_option(asio::ip::tcp::no_delay(true));
      socket.set_option(Socket::keep_alive(true));
      shared.connections += admitted;
      try {
        added.back().start(admitted);
      } catch (const std::exception&) {
        shared.connections -= admitted;
        throw;
      }
      connections_.splice(connections_.end(), added);
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  asio::io_context io_{1};
  asio::basic_socket_acceptor<asio::ip::tcp, Socket::executor_type> acceptor_{io_.get_executor()};
  std::list<Connection> connections_;
  std::thread thread_;
};

Server::Server(const ServerOptions& options, Handler handler)
    : implementation_(std::make_unique<Implementation>(options, std::move(handler))) {}

Server::~Server() = default;

int Server::port() const { return implementation_->shared.port; }

void Server::publish(std::string text) {
  implementation_->shared.broadcast.publish(std::move(text));
}

Server::Counters Server::counters() const {
  const Shared& shared = implementation_->shared;
  return {shared.connections, shared.broadcast.listeners(), shared.refused,
          shared.broadcast.dropped()};
}

}  // namespace sigmaray
