#include "graph/formats/reading.hpp"

namespace misca::graph::reading {
namespace {

const char* const path_and_loner = "1 2 3 4: 1-2 2-3";

TEST(Dimacs, ReadsItsDialectsUnderAnyName) {
  for (const char* text :
       {"p edge 4 2\ne 1 2\ne 2 3\n", "c x\nP EDGE 4 2\nE 1 2\nc y\nE 2 3",
        "p col 4 2\nn 1 5\ne 1 2 9\ne 2 3 9\n", "p td 4 2\n1 2\n2 3\n",
        "p edges 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p sp 4 2\na 1 2 7\na 3 2 7\n", "My graph\np edge 4 2\ne 1 2\ne 2 3\n\nbest set:\n1 3 4\n",
        "p other 4 2\n1 2\n2 3\n"}) {
    check({text, path_and_loner, "", "g.graph"});
  }
  check_all({{"p edge 3 2\ne 0 1\ne 1 2\n", "0 1 2: 0-1 1-2", "counted from 0"},
             {"p edge 4 4\ne 1 2\ne 2 3\n", path_and_loner, "both directions"},
             {"p edge 4 1\ne 1 2\ne 2 3\n", path_and_loner, "all were read"},
             {"p edge 1 0\np edge 2 1\ne 1 2\n", "1: | 1 2: 1-2"},
             {"p edge 2 0\n", "1 2:", "--complement", "g.clq.gz"},
             {"p edge 2 0\n", "1 2:", "none", "g.clq", {.complement = true}}});
}

TEST(Dimacs, NamesTheLineOfAFault) {
  check_all({{"p edge 4 3\ne 1 2\ne 2 3\n",
              "!line 1: the header promises 3 edges and the file holds 2. It may be truncated; "
              "--allow-truncated"},
             {"p edge 4 3\ne 1 2\ne 2 3\ne 3",
              path_and_loner,
              "truncated",
              "g",
              {.allow_truncated = true}},
             {"p edge 4 4\ne 1 2\ne 2 1\ne 2 3\n", "!truncated"},
             {"p edge 4 2\ne 1 2\ne 2", "!line 3"},
             {"p edge 4 2\ne 1 2\ne 2 5\n", "!line 3: '5' is none of the vertices 1 to 4"},
             {"p edge 4 2\ne 1 x\ne 2 3\n", "!line 2"},
             {"p edge 4 2\ne 0 1\ne 2 4\n", "!line 2: there is no vertex 0"},
             {"p edge 4 2\ne 1 2\noops\ne 2 3\n", "!line 3: 'oops'"},
             {"p edge four 2\n", "!line 1"},
             {"e 1 2\ne 2 3\n", "!p edge"},
             {"p cnf 2 1\n1 2 0\n", "!no graph"},
             {"p edge 0 0\n", "!no vertices"}});
}

TEST(Metis, ReadsEveryWeightFlag) {
  for (const char* text :
       {"4 2\n2\n1 3\n2\n\n", "4 2\n2\n1 3\n2\n", "% x\n4 2 0\n2\n% y\n1 3\n2\n\n\n\nThe end\n",
        "4 2 1\n2 9\n1 9 3 8\n2 8\n\n", "4 2 10\n7 2\n7 1 3\n7 2\n7\n",
        "4 2 011\n7 2 9\n7 1 9 3 8\n7 2 8\n7\n", "4 2 10 2\n7 7 2\n7 7 1 3\n7 7 2\n7 7\n",
        "4 2 100\n5 2\n5 1 3\n5 2\n5\n", "4 2 111 2\n5 7 7 2 9\n5 7 7 1 9 3 8\n5 7 7 2 8\n5 7 7\n",
        "4 4\n2\n1 3\n2\n\n"}) {
    check({text, path_and_loner, "", "g.graph"});
    check({text, path_and_loner});
  }
  check({"3 1\n\n3\n2\n", "1 2 3: 2-3", "none"});
}

TEST(Metis, IsToldFromAnEdgeListOrRefused) {
  const std::string square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
  check_all({{square, "!--format metis (4 vertices, 4 edges)"},
             {square, "1 2 3 4: 1-2 1-4 2-3 3-4", "none", "g.graph"},
             {square, "1 2 3 4: 1-2 1-4 2-3 3-4", "none", "g", {.format = "metis"}},
             {"0 1\n1 2\n", "0 1 2: 0-1 1-2", "none", "g.graph"},
             {"5 4\n2\n1 3\n2 4\n", "!truncated"},
             {"5 4\n2\n1 3\n2 4\n",
              "1 2 3 4 5: 1-2 2-3 3-4",
              "truncated",
              "g.graph",
              {.allow_truncated = true}},
             {"3 2\n2\n1 7\n2\n", "!line 3: '7'", "", "g.graph"},
             {"3 2\n2\n1 3\n1\n", "!does not list", "", "g.graph"},
             {"3 2\n2\n1 3\n2\n1\n", "!more lists", "", "g.graph"}});
}

TEST(MatrixMarket, ReadsSparseAndDenseStorage) {
  const std::string banner = "%%MatrixMarket matrix ";
  check_all(
      {{banner + "coordinate pattern symmetric\n% x\n4 4 2\n2 1\n3 2\n", path_and_loner, "none"},
       {banner + "coordinate integer general\n4 4 4\n1 2 1\n2 1 1\n2 3 1\n3 2 1\n", path_and_loner,
        "none"},
       {banner + "coordinate real general\n4 4 3\n1 2 .5\n2 1 .5\n2 3 2\n", path_and_loner,
        "1 direction and 3 weights"},
       {banner + "coordinate complex hermitian\n4 4 3\n2 1 0 1\n3 2 1 0\n4 1 0 0\n", path_and_loner,
        "1 stored zero"},
       {banner + "array real general\n2 2\n0\n1\n1\n0\n", "1 2: 1-2", "none"},
       {banner + "array real symmetric\n3 3\n0\n0\n1\n0\n1\n0\n", "1 2 3: 1-3 2-3"},
       {banner + "array real skew-symmetric\n3 3\n1\n0\n1\n", "1 2 3: 1-2 2-3"},
       {"% no banner\n4 4 2\n2 1\n3 2\n", path_and_loner, "", "g.mtx"},
       {banner + "coordinate pattern general\n3 4 1\n1 2\n", "!not square"},
       {banner + "coordinate pattern general\n3 3 2\n1 2\n", "!--allow-truncated"},
       {banner + "coordinate pattern general\n3 3 1\n0 2\n", "!line 3"}});
}

TEST(AdjacencyMatrix, ReadsNumbersAndLabels) {
  for (const char* text :
       {"0 1 0\n1 0 1\n0 1 0\n", "0,1,0\n0,0,1\n0,0,0\n", "0;2,5;0\n2,5;0;1\n0;1;0\n",
        "3\n0 1 0\n1 0 1\n0 1 0\n", "[[0. 1. 0.]\n [1. 0. 1.]\n [0. 1. 0.]]",
        "[[0,1,0],[1,0,1],[0,1,0]]", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n",
        "0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "My matrix\n\n0 1 0\n1 0 1\n0 1 0\n\nThe end\n"}) {
    check({text, "0 1 2: 0-1 1-2"});
  }
  for (const char* text :
       {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "name,a,b,c\nc,,1,\na,,1,\nb,1,,1\n",
        "  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        "a 0 1 0\nb 1 0 1\nc 0 1 0\n"}) {
    check({text, "a b c: a-b b-c", "none"});
  }
  check_all({{"0 1\n1 0\n", "0 1: 0-1"},
             {"0 1 5\n1 2 3\n2 0 4\n", "0 1 2: 0-1 0-2 1-2"},
             {"0 4 5\n1 0 3\n2 7 0\n", "!--format matrix"},
             {"0 2 0 0\n2 0 3 0\n0 3 0 4\n", "!truncated"}});
}

TEST(Graph6, ReadsNautysCodes) {
  // The examples of nauty's formats.txt.
  check_all({{"DQc\n", "0 1 2 3 4: 0-2 0-4 1-3 3-4", "none"},
             {">>sparse6<<:Fa@x^\n", "0 1 2 3 4 5 6: 0-1 0-2 1-2 5-6", "none"},
             {"&DI?AO?\n", "0 1 2 3 4: 0-2 0-4 1-3 3-4", "4 directions"},
             {">A geng 2\nA?\nA_\n>Z 2 graphs generated\n", "0 1: | 0 1: 0-1", "none"},
             {"My graphs\nA?\nA_\n", "0 1: | 0 1: 0-1", "skipped"},
             {"DQc\nDQ\n", "!line 2: 'DQ' is truncated"},
             {"DQ\n", "!line 1", "", "g.g6"},
             {":~~~~~~~~\n", "!limit"}});
}

TEST(Graph6, NumbersTheGraphsOnlyIfThereAreSeveral) {
  EXPECT_EQ(read_all("A_\n")[0].name, "g.txt");
  const auto graphs = read_all("A_\nA?\nA_\n");
  ASSERT_EQ(graphs.size(), 3U);
  EXPECT_EQ(graphs[0].name, "g.txt#1");
  EXPECT_EQ(graphs[2].name, "g.txt#3");
}

TEST(Limits, RefuseAHeaderBeforeItsMemoryIsTaken) {
  check_all({{"p edge 1000000000000 1\n", "!limit of 100000000"},
             {"p edge 5 99999999999999999999999\n", "!limit of 500000000"},
             {"1000000000000 1\n2\n1\n", "!limit", "", "g.graph"},
             {"%%MatrixMarket matrix array real general\n1000000000000 1000000000000\n", "!limit"},
             {R"({"nodes": 1000000000000, "edges": []})", "!limit"},
             {"a b\nb c\n", "!limit of 2", "", "g", {.vertex_limit = 2}},
             {"a b\nb c\nc a\n", "!limit of 2", "", "g", {.edge_limit = 2}},
             {std::string(1000, '['), "!nesting"},
             {"{\"a\":" + std::string(1000, '['), "!nesting"}});
  std::string gml = "graph [";
  std::string xml = "<graphml>";
  for (int depth = 0; depth < 200; ++depth) gml += " a [", xml.insert(9 + 3 * depth, "<a></a>");
  check_all({{gml, "!nesting"}, {xml + "</graphml>", "!nesting"}});
}

}  // namespace
}  // namespace misca::graph::reading
