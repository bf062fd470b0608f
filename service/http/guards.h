// Which requests the server lets in, and the headers that protect its answers in a browser.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "service/http/server.h"

namespace sigmaray {

struct RequestHead {
  std::string method;
  std::string target;
  std::map<std::string, std::string> fields;  // by lower-case name

  void add(std::string_view name, std::string_view value);  // joins a repeated field's values
  std::string_view field(const std::string& name) const;    // empty if absent
};

// Thrown to answer a request without the handler, and then end its connection.
struct Refusal {
  int status;
  std::string cause;
};

struct Admission {
  Request request;     // without its body
  std::string cookie;  // to be set, where the token came in the query
  bool websocket = false;
};

class Guards {
 public:
  // Opens no socket. Throws SettingsError for options that are wrong or unsafe.
  explicit Guards(const ServerOptions& options);

  const std::string& address() const { return address_; }  // numeric

  // Throws Refusal. The port is the one listened on.
  Admission admit(const RequestHead& head, int port) const;

 private:
  bool is_own_host(std::string_view host) const;
  void check_origin(const RequestHead& head) const;
  std::string check_token(const RequestHead& head, std::string_view in_query, int port) const;

  std::string address_;
  std::string token_;
  std::string machine_;  // its name; empty on loopback
};

// The status line and all headers, up to and with the empty line.
std::string format_head(const Response& response, std::string_view reason, bool keep_alive);

}  // namespace sigmaray
