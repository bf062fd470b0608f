#include "service/http/guards.h"

#include <arpa/inet.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "core/error.h"
#include "core/formats/json.h"
#include "core/text.h"
#include "service/system/system_calls.h"

namespace sigmaray {
namespace {

using Address = std::array<unsigned char, 16>;  // IPv4 is mapped into IPv6

std::optional<Address> parse_address(const std::string& text) {
  Address address{};
  if (inet_pton(AF_INET6, text.c_str(), address.data()) == 1) return address;
  if (inet_pton(AF_INET6, ("::ffff:" + text).c_str(), address.data()) == 1 &&
      text.find(':') == text.npos)
    return address;
  return std::nullopt;
}

bool is_loopback(const Address& address) {
  const Address four = *parse_address("127.0.0.0");
  return address == parse_address("::1") ||
         std::equal(four.begin(), four.end() - 3, address.begin());
}

bool is_control(unsigned char letter) { return letter < 0x20 || letter == 0x7f; }

// Removes and returns what comes before the separator.
std::string_view take(std::string_view& text, char separator) {
  const std::string_view first = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(first.size() + 1, text.size()));
  return first;
}

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

std::string decoded(std::string_view text, char plus) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '%') {
      result += text[i] == '+' ? plus : text[i];
      continue;
    }
    const char* digits = text.data() + i + 1;
    unsigned char byte = 0;
    if (i + 2 >= text.size() || std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2 ||
        byte == 0)
      throw Refusal{400, "the URL has a bad percent escape, " + in_quotes(text.substr(i, 3))};
    result += static_cast<char>(byte);
    i += 2;
  }
  return result;
}

// Takes a time that depends on the length of what was given alone. The secret is not empty.
bool matches(std::string_view given, std::string_view secret) {
  volatile std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference = difference | static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

void check_upgrade(const RequestHead& head) {
  if (head.method != "GET" || ascii_lower(head.field("upgrade")) != "websocket" ||
      ascii_lower(head.field("connection")).find("upgrade") == std::string::npos)
    throw Refusal{426, "/v1/results is a WebSocket: it takes a GET with Upgrade: websocket"};
  if (head.field("sec-websocket-version") != "13")
    throw Refusal{426, "Sec-WebSocket-Version must be 13"};
  if (head.field("sec-websocket-key").size() != 24)
    throw Refusal{400, "Sec-WebSocket-Key must be 16 bytes in Base64"};
}

}  // namespace

Response json_response(const Json& body, int status) { return {status, body.dump() + "\n"}; }

Response error_response(int status, std::string_view cause) {
  return json_response(Json::object({{"error", cause}}), status);
}

void RequestHead::add(std::string_view name, std::string_view value) {
  const auto [entry, is_new] = fields.try_emplace(ascii_lower(name), value);
  if (!is_new) entry->second.append(entry->first == "cookie" ? "; " : ", ").append(value);
}

std::string_view RequestHead::field(const std::string& name) const {
  const auto entry = fields.find(name);
  return entry == fields.end() ? std::string_view() : entry->second;
}

Guards::Guards(const ServerOptions& options)
    : address_(options.address == "localhost" ? "127.0.0.1" : options.address),
      token_(options.token) {
  const std::optional<Address> address = parse_address(address_);
  if (!address)
    throw SettingsError("the address {} is not an IP address, such as 127.0.0.1",
                        in_quotes(address_));
  if (options.port < 0 || options.port > 65535)
    throw SettingsError("the port {} is not between 0 and 65535", options.port);
  if (options.max_connections < 1 || options.timeout_s < 1)
    throw SettingsError("the limits on connections and time must be at least 1");
  if (std::ranges::any_of(token_, is_control) || trimmed(token_) != token_)
    throw SettingsError("the token must have no control characters, and no space at either end");
  if (is_loopback(*address)) return;
  if (token_.empty())
    throw SettingsError("{} is not a loopback address, so listening on it needs a token", address_);
  machine_ = ascii_lower(machine_name());
}

// Whoever owns a name can point it at this machine, so only this machine's names pass. The port
// is free, as tunnels change it.
bool Guards::is_own_host(std::string_view host) const {
  const std::size_t colon = host.rfind(':');
  if (colon != host.npos && host.find_first_not_of("0123456789", colon + 1) == host.npos)
    host = host.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  const std::string name = ascii_lower(host);
  if (const std::optional<Address> address = parse_address(name)) {
    return is_loopback(*address) || address == parse_address(address_) || address_ == "0.0.0.0" ||
           address_ == "::";
  }
  return name == "localhost" ||
         (!machine_.empty() && (name == machine_ || name == machine_ + ".local"));
}

void Guards::check_origin(const RequestHead& head) const {
  const std::string host = ascii_lower(head.field("host"));
  if (head.fields.contains("host") && !is_own_host(host))
    throw Refusal{403, "the Host " + in_quotes(host) + " is foreign; use the service's address"};
  const std::string origin = ascii_lower(head.field("origin"));
  const bool behind_tls = !token_.empty() && origin == "https://" + host;
  if (head.fields.contains("origin") && origin != "http://" + host && !behind_tls)
    throw Refusal{403, "the Origin " + in_quotes(origin) + " is foreign"};
  const std::string site = ascii_lower(head.field("sec-fetch-site"));
  const std::string_view destination = head.field("sec-fetch-dest");
  const bool follows_link = head.method == "GET" && head.field("sec-fetch-mode") == "navigate" &&
                            (destination.empty() || destination == "document");
  if (!site.empty() && site != "same-origin" && site != "none" && !follows_link)
    throw Refusal{403, "a foreign page sent this request: Sec-Fetch-Site is " + in_quotes(site)};
}

// Returns the cookie to set, if any.
std::string Guards::check_token(const RequestHead& head, std::string_view in_query,
                                int port) const {
  if (token_.empty()) return {};
  std::string cookie = fmt::format("sigmaray_{}=", port);  // browsers share cookies among ports
  for (const unsigned char letter : token_) cookie += fmt::format("{:02x}", letter);
  // People paste Base64 tokens without escaping the plus.
  if (matches(decoded(in_query, '+'), token_) || matches(decoded(in_query, ' '), token_))
    return cookie + "; Path=/; HttpOnly; SameSite=Strict";
  std::string_view authorization = head.field("authorization");
  if (ascii_lower(take(authorization, ' ')) == "bearer" && matches(trimmed(authorization), token_))
    return {};
  for (std::string_view cookies = head.field("cookie"); !cookies.empty();) {
    if (matches(trimmed(take(cookies, ';')), cookie)) return {};
  }
  throw Refusal{401, "the token is missing or wrong; send Authorization: Bearer TOKEN or ?token="};
}

Admission Guards::admit(const RequestHead& head, int port) const {
  check_origin(head);
  std::string_view target = head.target;
  if (!target.starts_with('/')) throw Refusal{400, "the request's target must start with /"};
  Admission admission{{.method = head.method == "HEAD" ? "GET" : head.method,
                       .path = decoded(take(target, '?'), '+')}};
  std::string_view token;
  while (!target.empty()) {
    std::string_view value = take(target, '&');
    if (value.empty()) continue;
    const std::string name = decoded(take(value, '='), ' ');
    if (name == "token") {
      token = value;
    } else if (!admission.request.query.emplace(name, decoded(value, ' ')).second) {
      throw Refusal{400, "the query gives " + in_quotes(name) + " twice"};
    }
  }
  admission.cookie = check_token(head, token, port);
  if (head.fields.contains("transfer-encoding") &&
      ascii_lower(head.field("transfer-encoding")) != "chunked")
    throw Refusal{400, "the only Transfer-Encoding taken is chunked"};
  if (head.fields.contains("expect") && ascii_lower(head.field("expect")) != "100-continue")
    throw Refusal{417, "the only Expect taken is 100-continue"};
  admission.websocket = admission.request.path == "/v1/results";
  if (admission.websocket) check_upgrade(head);
  return admission;
}

std::string format_head(const Response& response, std::string_view reason, bool keep_alive) {
  std::map<std::string, std::string> headers = response.headers;
  headers.insert({{"Content-Type", response.content_type},
                  {"Content-Length", std::to_string(response.body.size())},
                  {"Connection", keep_alive ? "keep-alive" : "close"},
                  {"Cache-Control", "no-store"},
                  {"X-Content-Type-Options", "nosniff"},
                  {"X-Frame-Options", "DENY"},
                  {"Referrer-Policy", "same-origin"},
                  {"Cross-Origin-Resource-Policy", "same-origin"},
                  {"Content-Security-Policy",
                   "default-src 'self'; img-src 'self' blob: data:; base-uri 'none'; "
                   "form-action 'self'; frame-ancestors 'none'"}});
  if (response.status == 401) headers.emplace("WWW-Authenticate", "Bearer");
  if (response.status == 426)
    headers.insert({{"Upgrade", "websocket"}, {"Sec-WebSocket-Version", "13"}});
  std::string head = fmt::format("HTTP/1.1 {} {}\r\n", response.status, reason);
  for (const auto& [name, value] : headers) {
    std::string line = name + ": " + value;
    std::ranges::replace_if(line, is_control, ' ');
    head += line + "\r\n";
  }
  return head + "\r\n";
}

}  // namespace sigmaray
