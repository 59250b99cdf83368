#include <cmath>

#include "graph/formats/reading.hpp"
#include "graph/named.hpp"

// The files in which laboratories and their libraries keep atoms.
namespace misca::graph::reading {
namespace {

const char* const three_in_a_row = "0 1 2: 0-1 1-2";

void check_within(double radius, const std::string& text, const std::string& outcome,
                  const std::string& warning = "") {
  check({text, outcome, warning, "g", {.radius = radius}});
}

TEST(RoundedCoordinates, KeepEveryEdgeOfALatticeAtAnyAngleAndInAnyDigits) {
  for (const char* name : {"triangular:9x30", "honeycomb:5x6", "kagome:4x5", "ring:17"}) {
    const Instance lattice = named_graph(name).value_or(Instance());
    for (const char* digits : {"{:.2f}", "{:.3f}", "{:.6f}", "{:.5g}", "{:g}", "{:.8e}"}) {
      for (const double angle : {0.0, 0.3}) {
        std::string text = "x,y\n";
        for (const auto& [x, y, z] : lattice.positions) {
          text +=
              fmt::format(fmt::runtime(digits), 4 * (x * std::cos(angle) - y * std::sin(angle))) +
              ',';
          text +=
              fmt::format(fmt::runtime(digits), 4 * (x * std::sin(angle) + y * std::cos(angle))) +
              '\n';
        }
        EXPECT_EQ(read_all(text, {.radius = 4})[0].graph, lattice.graph) << name << digits << angle;
      }
    }
  }
}

TEST(RoundedCoordinates, JoinNothingThatTheirDigitsKeepApart) {
  const char* const triangle = "0 1 2: 0-1 0-2 1-2";
  check_within(4, "x,y\n0,0\n4,0\n2,3.464102\n", triangle, "2 pairs lie beyond --radius 4");
  check_within(4, "x (m),y (m)\n0,0\n4e-6,0\n2e-6,3.4642e-6\n", triangle, "were joined");
  check_within(4, "x,y\n0,0\n4,0\n2,3.464112\n", "0 1 2: 0-1", "none");
  check_within(4, "x,y\n0,0\n4,0\n2,3.5\n", "0 1 2: 0-1", "left apart");
  check_within(1.41, "x,y\n0,0\n1,0\n1,1\n", three_in_a_row,
               "at up to 1.41421356, and was left apart");
  // Two more pairs lie a little farther out, so the first is on no shell.
  check_within(4, "x,y\n0,0\n2.83,2.83\n20,0\n24.03,0\n40,0\n44.05,0\n",
               "0 1 2 3 4 5:", "left apart");
}

TEST(NodePositions, GiveTheEdgesIfThereAreNone) {
  const auto nodes = [](const std::string& pattern) {
    return fmt::format(fmt::runtime(pattern), 0, 0) + fmt::format(fmt::runtime(pattern), 1, 5) +
           fmt::format(fmt::runtime(pattern), 2, 10);
  };
  for (const char* node :
       {"node [ id {} x {} y 0 ]", "node [ id {} pos {} pos 0 ]", "node [ id {} pos \"({}, 0)\" ]",
        "node [ id {} graphics [ x {} y 0 w 9 ] ]",
        "node [ id {} graphics [ x 1 y 1 ] position [ x 0 y {} ] ]"}) {
    check_within(6, "graph [ " + nodes(node) + " ]", three_in_a_row, "none");
    check({"graph [ " + nodes(node) + " ]", "0 1 2:", "--radius R joins"});
  }
  for (const char* node :
       {"<node id='{}'><data key='a'>{}</data></node>",
        "<node id='{}'><data key='coords'>0,{}</data></node>",
        "<node id='{}'><data key='g'><y:S><y:Geometry x='{}' y='0'/></y:S></data></node>"}) {
    check_within(6,
                 "<graphml><key id='a' attr.name='pos_x'/><key id='b' "
                 "attr.name='Y'><default>0</default></key><graph>" +
                     nodes(node) + "</graph></graphml>",
                 three_in_a_row, "none");
  }
  for (const char* node :
       {R"(,{{"id":{},"x":{},"y":0}})", R"(,{{"id":{},"coords":[{},0]}})",
        R"(,{{"id":{},"pos":"{},0"}})", R"(,{{"key":{},"attributes":{{"x":{},"y":0}}}})",
        R"(,{{"data":{{"id":{}}},"position":{{"x":{},"y":0}}}})"}) {
    check_within(6, R"({"edges":[],"nodes":[)" + nodes(node).substr(1) + "]}", three_in_a_row,
                 "none");
  }
  for (const char* text :
       {R"({"position":[[0,0],[5,0],[10,0]]})", R"({"pos":{"x":[0,5,10],"y":[0,0,0]}})",
        R"({"edges":[],"positions":[[0,0],[5,0],[10,0]]})",
        R"({"run":{"instance":{"xy":[[0,0],[5,0],[10,0]]}},"shots":9})"}) {
    check_within(6, text, three_in_a_row, "none");
  }
  check_within(6, "graph [ node [ id 0 x 0 y 0 ]\nnode [ id 1 x 5 ] ]",
               "!line 2: node '1' has no position");
}

TEST(NodePositions, StayBesideEdgesAndAreComparedWithThem) {
  for (const char* text :
       {R"(graph [ node [ id 2 x 10 y 0 ] node [ id 0 x 0 y 0 ] node [ id 1 x 5 y 0 ]
                   edge [ source 0 target 1 ] edge [ source 0 target 2 ] ])",
        R"({"positions":[[0,0],[5,0],[10,0]],"edges":[[0,1],[0,2]]})",
        R"({"nodes":[[0,0],[5,0],[10,0]],"edges":[[0,1],[0,2]]})",
        R"({"nodes":[0,1,2],"pos":{"2":[10,0],"1":[5,0],"0":[0,0]},"edges":[[0,1],[0,2]]})",
        R"({"unit":"mm","coords":[[0,0],[0.005,0],[0.01,0]],"edges":[[0,1],[0,2]]})"}) {
    const Instance read = read_all(text)[0];
    EXPECT_EQ(read.positions, (std::vector<Position>{{0, 0, 0}, {5, 0, 0}, {10, 0, 0}})) << text;
    EXPECT_EQ(read.graph.edges(), (std::vector<Edge>{{0, 1}, {0, 2}})) << text;
    for (const char* warning : {"an edge is longer than --radius 6 in 1 pair",
                                "no edge joins atoms within --radius 6 in 1 pair"})
      check_within(6, text, describe(read), warning);
  }
}

TEST(NodePositions, KeepTheOrderOfTheirNodesOnRequest) {
  const std::string nodes =
      R"({"graph":{"keep_order":true},"nodes":[{"id":1,"pos":[0,0]},{"id":0,"pos":[5,0]}],)";
  check_within(6, nodes + R"("links":[]})", "1 0: 1-0");
  check({nodes + R"("links":[[0,1]]})", "1 0: 1-0"});
}

TEST(PointsInOneCell, AreSplitIntoAxes) {
  for (const char* text :
       {"name;height;coords\nA;30;\"0.0, 0.0\"\nB;25;\"5.0, 0.0\"\nC;9;\"20, 0\"\n",
        "name,position\n-,um\nA,\"0,0\"\nB,\"5,0\"\nC,\"20,0\"\n",
        "Atoms\n\nid;pos (nm)\nA;(0,0; 0)\nB;(5000,5; 0)\nC;(2e4; 0)\n\nThe end\n",
        "A\t[0. 0.]\nB\t[5. 0.]\nC\t[20. 0.]\n"}) {
    check_within(6, text, "A B C: A-B");
  }
  check_within(6, "name,pos\nA,\"0,0\"\nB,unknown\nC,\"5,0\"\n",
               "!line 3: 'unknown' is no position");
  check({"name,pos\nA,\"0,0\"\nB,\"5,0\"\n", "!--radius"});
}

TEST(TransposedCoordinates, HaveARowForEachAxis) {
  for (const char* text : {"x,0,5,10,15\ny,0,0,0,0\n", "0;5,5;10;15\n0;0;0;0\n0;0;1;1\n",
                           ",0,1,2,3\nx,0,5,10,15\ny,0,0,0,0\n", "[[0, 5, 10, 15], [0, 0, 0, 0]]",
                           R"({"positions": [[0, 5, 10, 15], [0, 0, 0, 0]]})"}) {
    check_within(6, text, "0 1 2 3: 0-1 1-2 2-3");
  }
  check_within(6, "x,0,5,10\ny,0,0,0\n", three_in_a_row, "none");
  check_within(6, "[[0, 5, 10], [0, 0, 0]]", "0 1:", "--format transposed-coordinates");
  check({"x,0,5,10\ny,0,0,0\n", "!--radius"});
}

TEST(Masks, GiveAnAtomForEachOne) {
  for (const char* text :
       {"1 1 0 1\n0 0 1 0\n", "1101\n0010\n", "Shot 3\n\n1;1;0;1\n0;0;1;0\n\nThe end\n",
        ",0,1,2,3\n0,1,1,0,1\n1,0,0,1,0\n", "0,1,2,3\n1.0,1.0,0.0,1.0\n0,0,1,0\n",
        "[[True, True, False, True], [False, False, True, False]]",
        R"({"mask": [[1, 1, 0, 1], [0, 0, 1, 0]]})"}) {
    check_within(1.5, text, "0 1 3 6: 0-1 1-6 3-6");
  }
  EXPECT_FALSE(read_all("1101\n0010\n", {.radius = 1.5})[0].micrometres);
  check_within(1.5, "1 1 0 1\n0 0 1 0\n1 1 1\n", "!line 3");
  for (const std::string slip : {"", "n/a"})
    check_within(1.5, slip + ",1,0,1,1\n0,0,1,0,1\n1,1,1,0,1\n", "!");
  check_within(1.5, "1 1 0\n0 1 1\n1 0 1\n",
               "!--format mask (6 vertices, 8 edges); --format coordinates");
  check_within(1, "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "0 1 2 3: 0-1 1-2", "--format mask");
  check_all(
      {{"1 1 0 1\n1 0 1 1\n0 1 1 1\n1 1 1 0\n", "0 1 2 3: 0-1 0-3 1-2 1-3 2-3", "--format mask"},
       {"1 1 0 1\n0 0 1 0\n", "!needs --radius"}});
}

TEST(NeighbourLists, AreKnownByBeingMutual) {
  const std::string ring = "[[1, 3], [0, 2], [1, 3], [0, 2]]";
  check_all({{"[[1], [0, 2], [1], []]", "0 1 2 3: 0-1 1-2", "none"},
             {"[[], [3], [2, 4], [3]]", "1 2 3 4: 2-3 3-4", "none"},
             {"1,2,3\n0,2,3\n0,1,3\n0,1,2\n", "0 1 2 3: 0-1 0-2 0-3 1-2 1-3 2-3"},
             {R"({"neighbors": [[1], [2], []]})", three_in_a_row},
             {R"({"n": 3, "adjacency": [[1], [0, 2], [1]]})", three_in_a_row},
             {R"({"adj": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]})", three_in_a_row},
             {ring, "!--format neighbours (4 vertices, 4 edges)"},
             {ring, "0 1 2 3: 0-1 0-3 1-2 2-3", "none", "g", {.format = "neighbours"}},
             {"[[1], [0, 7], [1]]", "!no lists", "", "g", {.format = "neighbours"}}});
}

TEST(GraphsJl, CountsVerticesFromOne) {
  for (const char* text : {"4,2,u,graph,2,Int64,simplegraph\n1,2\n2,3\n", "4,2,u,g\n1,2\n2,3\n",
                           "4.0,2.0,u,g\n1.0,2\n2,3\n",
                           "Title\n4;2;u;graph;2;Int64;simplegraph\n1;2;;;;;\n\n\"2\";\"3\";;;;;\n",
                           "SimpleWeightedGraph,4,2,u,g,simpleweighted\n1,2,0.5\n2,3,1.0\n"}) {
    check({text, "1 2 3 4: 1-2 2-3"});
  }
  check_all({{"2,1,d,a\n2,1\n1,0,u,b\n", "1 2: 1-2 | 1:", "1 direction"},
             {"4,3,u,graph\n1,2\n2,3\n", "!truncated"},
             {"4,1,u,graph\n0,2\n", "!line 2"},
             {"1000000000000,1,u,graph\n1,2\n", "!limit"}});
}

TEST(BinaryDimacs, HasATriangleOfBits) {
  using namespace std::string_literals;
  const std::string nine = "11\np edge 9 2\n\0\x80\0\0\0\0\0\0\x01"s;
  check_all({{"11\np edge 3 2\n\0\x80\x40"s, "1 2 3: 1-2 2-3", "--complement", "g.clq.b"},
             {nine + '\0', "1 2 3 4 5 6 7 8 9: 1-2 8-9", "none"},
             {nine, "!the matrix has 8 of 9 rows"},
             {nine + "\0\x01"s, "!longer"},
             {"23\np edge 1000000000000 2\n\0"s, "!limit"}});
}

TEST(Slips, AreReadWithAWarningOrRefused) {
  const char* const path = "1 2 3: 1-2 2-3";
  check_all(
      {{"source,target\n1,2\n2,3\n,1\n", path, "line 4: skipped 1 row with only one end"},
       {"source,target\n1,\n1,2\n2,3\n", path, "line 2: skipped 1 row with only one end"},
       {"a b\nb\nb c\n", "a b c: a-b b-c", "only one end"},
       {"p edge 3 2\np 1 2\np 2 3\n", path, "'p U V' for edges"},
       {"%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 2\n2 1\n3 2\n", path,
        "from a comment"},
       {"%%MatrixMarket matrix coordinate pattern symmetric\n%9 9 9\n3 3 2\n2 1\n3 2\n", path,
        "none"},
       {R"({"problem": {"type": "mis", "edges": [{"ids": [1, 2]}, {"ids": [2, 3]}]}})", path},
       {"graph [ node [ id 0 label \"M&uuml;ller &amp;uuml; &x;\" ] ]", "Müller &uuml; &x;:"}});
  for (const char* header :
       {"x,y\n", "x y", "Atoms of run 3\nX (nm);Y (nm)\n;\n", "node1,node2\n", "source,target\n"})
    check({header, "!"});
  check_within(6, "east,north\n", "!only the headings");
}

}  // namespace
}  // namespace misca::graph::reading
