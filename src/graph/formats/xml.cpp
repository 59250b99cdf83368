#include "graph/formats/xml.hpp"

#include <expat.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <exception>
#include <memory>
#include <utility>

namespace misca::graph::formats {
namespace {

/// The character that `&name;` stands for, or 0.
char32_t entity_code(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> named{
      {{"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};
  for (const auto& [known, code] : named) {
    if (name == known) return code;
  }
  if (!name.starts_with('#')) return 0;
  const bool hex = name.starts_with("#x");
  const char* const end = name.data() + name.size();
  std::uint32_t code = 0;
  const bool whole =
      std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end;
  return whole && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? code : 0;
}

/// expat takes well-formed XML only, and files made by hand or by print statements seldom are. So
/// it gets all documents within one element, without comments and declarations, and with every
/// character escaped that it could refuse. That includes each &, which unescape_markup() resolves.
class XmlReader {
 public:
  XmlReader(Source& source, XmlHandler& handler) : source_(source), handler_(handler) {
    if (!parser_) throw std::bad_alloc();
    parse("<file>");
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), call<&XmlReader::open>, call<&XmlReader::close>);
    XML_SetCharacterDataHandler(parser_.get(), call<&XmlReader::add_text>);
  }

  void read() {
    base::TextInput& input = source_.text;
    for (std::string text; take_through("<", text); text.clear()) {
      if (base::trim(text).empty()) text.clear();
      std::string skipped;
      if (const std::string_view opening = input.ahead(8); opening.starts_with('?')) {
        take_through("?>", skipped);
      } else if (opening.starts_with("!--")) {
        take_through("-->", skipped);
      } else if (opening == "![CDATA[") {
        take_through("]]>", text += '<');
        text += "]]>";
      } else {
        take_tag(opening.starts_with('!') ? skipped : text);
      }
      parse(text);
    }
    if (depth_ > 0) fail("an element is never closed");
  }

 private:
  [[noreturn]] void fail(std::string_view why) const {
    source_.fail("the XML is malformed or truncated ({})", why);
  }

  void check_length(const std::string& text) const {
    if (text.size() > base::max_line_bytes) source_.fail("an element is longer than a line may be");
  }

  /// Appends what comes before `end`, escaped. False if the file ends before a further tag.
  bool take_through(std::string_view end, std::string& text) {
    base::TextInput& input = source_.text;
    for (int c = 0;
         (c = input.peek()) != end[0] || (end.size() > 1 && input.ahead(end.size()) != end);) {
      if (input.get() == base::TextInput::end) {
        if (end == "<") return false;
        fail("it ends within a tag");
      }
      if (c == '&' || c == '<' || c == '>') {
        text += c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;";
      } else if (c < ' ' && c != '\n' && c != '\t') {
        text += fmt::format("&amp;#{};", c);
      } else if (text += static_cast<char>(c);
                 c >= 0xbe && (text.ends_with("\ufffe") || text.ends_with("\uffff"))) {
        text.replace(text.size() - 3, 3, c == 0xbe ? "&amp;#xfffe;" : "&amp;#xffff;");
      }
      check_length(text);
    }
    for (std::size_t i = 0; i < end.size(); ++i) input.get();
    return true;
  }

  /// The declarations within a DOCTYPE, after its [, pass for tags of their own.
  void take_tag(std::string& text) {
    text += '<';
    for (int c = 0; c != '>' && c != '['; check_length(text)) {
      if ((c = source_.text.get()) == base::TextInput::end) fail("it ends within a tag");
      text += static_cast<char>(c);
      if (c != '"' && c != '\'') continue;
      take_through(c == '"' ? "\"" : "'", text);
      text += static_cast<char>(c);
    }
  }

  void parse(std::string_view xml) {
    if (XML_Parse(parser_.get(), xml.data(), static_cast<int>(xml.size()), XML_FALSE) ==
        XML_STATUS_OK)
      return;
    if (error_) std::rethrow_exception(error_);
    fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

  /// An exception must not pass through expat, which is C.
  template <auto member, class... Values>
  static void call(void* self, Values... values) {
    XmlReader& reader = *static_cast<XmlReader*>(self);
    try {
      if (!reader.error_) (reader.*member)(values...);
    } catch (...) {
      reader.error_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  void open(std::string_view name, const char** attributes) {
    source_.check_nesting(++depth_);
    content_.clear();
    handler_.open({name.substr(name.find(':') + 1), attributes}, depth_);
  }

  void close(const char* /*name*/) {
    if (depth_ == 0) fail("a tag closes nothing");
    handler_.close(unescape_markup(std::exchange(content_, {})), depth_--);
  }

  void add_text(const char* text, int length) { check_length(content_.append(text, length)); }

  Source& source_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::exception_ptr error_;
  std::size_t depth_ = 0;
  std::string content_;
};

}  // namespace

std::string XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (attribute == pair[0]) return unescape_markup(pair[1]);
  }
  return {};
}

void read_xml(Source& source, XmlHandler& handler) { XmlReader(source, handler).read(); }

std::string unescape_markup(std::string_view text) {
  std::string result(text.begin(), std::ranges::find(text, '&'));
  text.remove_prefix(result.size());
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const char32_t code = end == std::string_view::npos ? 0 : entity_code(text.substr(1, end - 1));
    code == 0 ? result.push_back(text[0]) : base::append_utf8(result, code);
    text.remove_prefix(code == 0 ? 1 : end + 1);
  }
  return result;
}

}  // namespace misca::graph::formats
