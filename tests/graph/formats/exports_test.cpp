#include "graph/formats/reading.hpp"

// What other programs save and print. Each is read rightly or refused, and never misread.
namespace misca::graph::reading {
namespace {

const char* const paw_from_one = "1 2 3 4: 1-2 2-3 2-4 3-4";
const char* const paw_from_zero = "0 1 2 3: 0-1 1-2 1-3 2-3";
const char* const paw_in_words = "Ada Bo Cy Di: Ada-Bo Bo-Cy Bo-Di Cy-Di";

void check_each(std::initializer_list<const char*> texts, const char* outcome,
                const ReadOptions& options = {}) {
  for (const char* text : texts) check({text, outcome, "", "g.txt", options});
}

TEST(Exports, OfMathematicaAndJuliaHaveArrows) {
  check_each({"{1 <-> 2, 2 <-> 3, 2 <-> 4, 3 <-> 4}",
              "{UndirectedEdge[1, 2], UndirectedEdge[2, 3],\n UndirectedEdge[2, 4], 3 <-> 4}\n",
              "(* note *)\n\"UndirectedEdge[1, 2]\"\n\"UndirectedEdge[2, 3]\"\n2 <-> 4\n3 <-> 4\n",
              "edges = {1 \\[UndirectedEdge] 2, 2\uf3d43, 2 -> 4, 3 -> 4};",
              "Graph[{1 <-> 2, 2 <-> 3, 2 <-> 4, 3 <-> 4}, VertexLabels -> \"Name\"]",
              "Edge 1 => 2\nEdge 2 => 3\nEdge 2 => 4\nEdge 3 => 4\n", "1-2 2-3 2-4 3-4",
              "1-2\n2-3\n2-4\n3-4\n", "1--2, 2--3, 2--4, 3--4",
              "(* Created with the Wolfram Language *)\n{{1, 2}, {2, 3},\n {2, 4}, {3, 4}}\n"},
             paw_from_one);
  check_all({{"Graph[{1, 2, 3}, {UndirectedEdge[1, 2]}]", "1 2 3: 1-2", "none"},
             {R"({"New York" -> "Rome", "Rome" -> a})", "New York Rome a: New York-Rome Rome-a",
              "2 directions"},
             {"0-1 0-2\n0-2 1-2\n", "0-1 0-2 1-2: 0-1-0-2 0-2-1-2"},
             {"1 -2\n-2 3\n", "-2 1 3: -2-1 -2-3"},
             {"{1 <-> 2, 2 <-> 3", "!truncated"},
             {"{1 <-> 2, {0, 0} <-> {0, 1}}", "!"},
             {"1-2\n2-\n", "!line 2: '2-' is no edge", "", "g", {.format = "arrows"}},
             {"Graph[{1, 2, 3}, {Null, {{1, 2}, {2, 3}}}]", "!"}});
}

TEST(Exports, OfMatlabHaveFlatBrackets) {
  check_each({"A = [0 1 0 0; 1 0 1 1; 0 1 0 1; 0 1 1 0];",
              "% the paw\nA = [0,1,0,0;1,0,1,1;0,1,0,1;0,1,1,0]",
              "[\n0 1 0 0  % first\n1 0 1 1\n0 1 0 1\n0 1 1 0\n]", "[0 1; 1 2; 1 3; 2 3]"},
             paw_from_zero);
  check_all({{"EndNodes_1,EndNodes_2,Weight\nAda,Bo,1\nBo,Cy,2\nBo,Di,1\nCy,Di,1\n", paw_in_words},
             {"   (2,1)        1\n   (1,2)        1\n   (3,2)        1\n", "!sparse matrix"},
             {"  (0, 1)\t1.0\n  (1, 0)\t1.0\n", "!sparse matrix"},
             {"s = [1 2 2 3];\nt = [2 3 4 4];\n", "!"}});
}

TEST(Exports, OfDataFramesHaveRowNumbers) {
  check_each(
      {"\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n\"3\",2,4\n\"4\",3,4\n",
       "\"a\" \"b\"\n\"3\" 1 2\n\"7\" 2 3\n\"8\" 2 4\n\"9\" 3 4\n",
       "V1 V2\n1 1 2\n2 2 3\n3 2 4\n4 3 4\n",
       "   source  target\n0       1       2\n1       2       3\n5       2       4\n6  3  4\n",
       "edge_number,node_a,node_b\n1,1,2\n2,2,3\n3,2,4\n4,3,4\n",
       "year,author1,author2\n2001,1,2\n2001,2,3\n2002,2,4\n2003,3,4\n",
       "   0  1\n0  1  2\n1  2  3\n2  2  4\n3  3  4\n",
       R"({"source":{"0":1,"1":2,"2":2,"3":3},"target":{"0":2,"1":3,"2":4,"3":4}})",
       R"({"from":[1,2,2,3],"to":[2,3,4,4]})"},
      paw_from_one);
  check_each({"0,Ada,Bo\n1,Bo,Cy\n2,Bo,Di\n3,Cy,Di\n", "0,1\nAda,Bo\nBo,Cy\nBo,Di\nCy,Di\n"},
             paw_in_words);
  const std::string indexed = "0,3,4\n1,2,4\n2,2,3\n3,1,2\n";
  check_all({{indexed, "!--format numbered-edgelist (4 vertices, 4 edges); --format edgelist"},
             {indexed, paw_from_one, "none", "g", {.format = "numbered-edgelist"}},
             {"0 1 5\n1 2 3\n2 3 7\n3 0 4\n", "0 1 2 3: 0-1 0-3 1-2 2-3"},
             {"0,1\n1,2\n2,3\n2,4\n3,4\n4,5\n", "0 1 2 3 4 5: 0-1 1-2 2-3 2-4 3-4 4-5", "pandas"},
             {"day,left,right\n7,1,2\n7,2,3\n", "1 2 7: 1-7 2-7", "under 'day' and 'left'"},
             {",0,1,2,3,4\nleft,1,2,2,3,4\nright,2,3,4,4,5\n", "!many columns"},
             {"from,to\na,b\nc,NA\n", "a b c NA: a-b c-NA", "took 'NA' for a vertex"},
             {"u,v\na,b\nb,c\n", "!two readings"},
             {"     [,1] [,2]\n[1,]    1    2\n[2,]    2    3\n", "!write.table"}});
}

TEST(Exports, OfPythonHaveDictionaries) {
  check_each({"{0: [1], 1: [0, 2, 3], 2: [1, 3], 3: [1, 2]}",
              "graph = {\n  0: {1},\n  1: {2, 3},  # the hub\n  2: {3},\n  3: [],\n}\n"},
             paw_from_zero);
  check_each({"{'b': (0, 0), 'a': (5, 0), 'c': (20, 0)}",
              "{'b': array([0., 0.]), 'a': array([5., 0.], dtype=float32), 'c': array([20., 0.])}",
              R"({"b": [0, 0], "a": [5, 0], "c": [20, 0]})", ",x,y\nb,0,0\na,5,0\nc,20,0\n",
              "\"x\" \"y\"\n\"b\" 0 0\n\"a\" 5 0\n\"c\" 20 0\n", ",0,1\nb,0,0\na,5,0\nc,20,0\n",
              R"({"x": [0, 5, 20], "y": [0, 0, 0], "name": ["b", "a", "c"]})"},
             "b a c: b-a", {.radius = 6});
  check_all({{"{0: (0.0, 0.5), 1: (5.0, 0.5)}", "!--radius"},
             {"{0: {1: {}}, 1: {0: {}}}", "!"},
             {"{0: [1], 1: [0", "!truncated"},
             {"{0: 1, 1: 2}", "!"}});
}

TEST(Exports, OfNeighboursAreNotTakenForEdges) {
  check({"\nGraph 1, order 4.\n  0 : 1;\n  1 : 0 2 3;\n  2 : 1 3;\n  3 : 1 2;\n", paw_from_zero});
  check_each(
      {"Graph 1\n0 : 1;\n1 : 0;\nGraph 2\n0 : 1;\n1 : 0;\n", "0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n",
       "[[1, 2, 3], [2, 3], [3], []]", "[['b', 'c'], ['a'], ['a', 'b', 'd']]"},
      "!lists of neighbours");
}

TEST(Exports, OfALatticeKeepTheirTuplesAsLabels) {
  const char* star = "(0, 0) (1, 0) (0, 1) (1, 1): (0, 0)-(1, 0) (0, 0)-(0, 1) (0, 0)-(1, 1)";
  check_each({"(0, 0) (1, 0)\n(0, 0) (0, 1)\n(0, 0) (1, 1)\n",
              "(0, 0)\t(1, 0)\n(0, 0)\t(0, 1)\n(0, 0)\t(1, 1)\n",
              "(0, 0),(1, 0)\n(0, 0),(0, 1)\n(0, 0),(1, 1)\n",
              "(0, 0) (1, 0) 1.5\n(0, 0) (0, 1) 2.5\n(0, 0) (1, 1) 1.5\n"},
             star);
  check({"#\n(0, 0) (1, 0) (0, 1)\n(1, 0) (0, 1)\n(0, 1)\n",
         "(0, 0) (1, 0) (0, 1): (0, 0)-(1, 0) (0, 0)-(0, 1) (1, 0)-(0, 1)", "none", "g.adjlist"});
  check({"(0, 1) (1, 2)\n(1, 3) (2, 3)\n", "!two readings"});
}

TEST(Exports, OfBitStringsAndNestedDictionariesAreRead) {
  check_each({"0100\n1011\n0101\n0110\n", "4\n0100\n1011\n0101\n0110\n",
              R"({"0": {"1": {}}, "1": {"0": {}, "2": {}, "3": {}}, "2": {"1": {}, "3": {}},
                  "3": {"1": {}, "2": {"weight": 2}}})"},
             paw_from_zero);
  check({"0 2\n1 {'a': 1, 'b': 2}\n2 {'a': 1, 'b': 2}\n1 0\n2 0\n", "!edge data", "", "g.adjlist"});
}

TEST(Exports, WithTheEndsInTwoRowsAreTransposed) {
  check_each({"0 1 1 2\n1 2 3 3\n", "tensor([[0, 1, 1, 2],\n        [1, 2, 3, 3]])",
              "0.0 1.0 1.0 2.0\n1.0 2.0 3.0 3.0\n", R"({"edges": [[0, 1, 1, 2], [1, 2, 3, 3]]})",
              R"({"edge_index": [[0, 1, 1, 2], [1, 2, 3, 3]]})",
              R"({"edge_index": [[0, 1], [1, 2], [1, 3], [2, 3]]})",
              "My graph\n\nsource;0;1;1;2\ntarget;1;2;3;3\nweight;0,5;1;1;1\n",
              ",0,1,2,3\nsource,0,1,1,2\ntarget,1,2,3,3\n"},
             paw_from_zero);
  check_each({"[0, 1, 1, 2, 1, 3]", "0 1  1 2  1 3  2 3\n"}, "!");
  check_all(
      {{"0 1 1 2\n1 2 3 3\n", paw_from_zero, "each column was taken"},
       {"from,Ada,Bo,Bo,Cy\nto,Bo,Cy,Di,Di\n", paw_in_words, "none"},
       {R"({"edge_index": [[0, 1], [2, 2]], "x": [[7], [7], [7], [7]]})", "0 1 2 3: 0-2 1-2"},
       {R"({"edge_index": [[0, 1], [1, 0]]})", "0 1: 0-1", "none"},
       {"0 1 2\n1 2 3\n", "0 1 2: 0-1 1-2", "--format transposed-edgelist", "g.edges"},
       {"0 1 2\n1 2 3\n", "0 1 2 3: 0-1 1-2 2-3", "none", "g", {.format = "transposed-edgelist"}}});
}

TEST(Exports, OfGephiAndIgraphKeepTheirNames) {
  check_each({"Source,Target,Type,Id,Label,timeset,Weight\nAda,Bo,Undirected,0,,,1\n"
              "Bo,Cy,Undirected,1,,,1\nBo,Di,Undirected,2,,,1\nCy,Di,Undirected,3,,,1\n",
              ";Ada;Bo;Cy;Di\nAda;0;1;0;0\nBo;1;0;1;1\nCy;0;1;0;1\nDi;0;1;1;0\n",
              "Ada;Bo\nBo;Ada;Cy;Di\nCy;Bo;Di\nDi;Bo;Cy\n"},
             paw_in_words);
  check_all({{R"(graph [ node [ id 0 name "a" ] node [ id 1 name "x" label "b" ] ])", "a b:"},
             {"Id,Label,timeset\n0,Ada,\n1,Bo,\n", "!table of vertices"},
             {"0,Ada\n1,Bo\n2,Cy\n", "!names to numbers"},
             {"nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n", "!GDF"},
             {"/* Created by igraph */\ngraph {\n  0;\n  1 -- 0;\n}\n", "!Graphviz"},
             {"# 0\n1 5\n2 7\n# 1\n2 1\n# 2\n3 4\n", "!LGL"},
             {"c created by igraph\np max 3 1\nn 1 s\nn 2 t\na 1 2 1\n", "1 2 3: 1-2"},
             {"dl n=3\nformat=edgelist1\ndata:\n1 2\n2 3\n", "!UCINET"}});
}

TEST(Exports, ThatMayHaveLostVerticesSaySo) {
  check_all({{"0 1\n1 4\n", "0 1 4: 0-1 1-4", "no edge names 2 numbers up to 4, such as 2"},
             {"1001 2002\n2002 3003\n", "1001 2002 3003: 1001-2002 2002-3003", "none"},
             {R"({"edges": [[1, 3]]})", "1 3: 1-3", "has 2 vertices and not 3"},
             {R"({"numNodes": 3, "edges": [[0, 2]]})", "0 1 2: 0-2", "none"},
             {R"({"positions": [[0, 0], [1, 0], [9, 0]], "edges": [[0, 1]]})", "0 1 2: 0-1"}});
}

TEST(Exports, OfSpreadsheetsMayHoldMoreThanEdges) {
  check_all({{"Var1,Var2,value\na,b,1\na,c,0\nb,c,1\n", "!every pair is listed"},
             {"1 2 0\n2 3 4\n", "1 2 3: 1-2 2-3", "kept 1 edge of weight 0"},
             {"weight,from,to\n5,1,2\n5,2,3\n", "1 2 3: 1-2 2-3", "dropped 2 weights"},
             {"from,to\n1,2\n2,\"1,000\"\n", "1 2 1,000: 1-2 2-1,000", "'1,000' is a vertex"},
             {"1,2\n#REF!,3\n2,3\n", "!line 2"},
             {"1 2\n2 3\n\n1 3 are the best\n", "!line 4"},
             {"x,y\n0,0\n#N/A,#N/A\n5,0\n", "!line 3", "", "g", {.radius = 6}}});
}

TEST(Exports, OfSpreadsheetsMayHaveSlipsAndExtraRows) {
  for (const std::string twin : {"CAFÉ", "café.", "cafe\u0301", "ｃａｆｅ"}) {
    check({"from,to\ncafé,a\na," + twin, ("café a " + twin).append(": café-a a-").append(twin),
           "are two vertices"});
  }
  const ReadOptions atoms{.radius = 6};
  check_all({{"from,to\na,A\n", "a A: a-A", "none"},
             {"from,to,weight\n-,-,kg\n1,2,0.5\n2,3,1\n", "1 2 3: 1-2 2-3", "line 2: skipped"},
             {"```csv\nfrom,to\na,b\n```\n", "a b: a-b", "none"},
             {"```json\n{\"edges\": [[0, 1]]}\n```\n", "0 1: 0-1", "none"},
             {"from,to,weight\nAda,Bo,1\nBo,Cy,2.5\nTotal,,3.5\n", "Ada Bo Cy: Ada-Bo Bo-Cy",
              "line 4: skipped"},
             {"from,to\nAda,Bo\nTotal,\n", "Ada Bo Total: Ada-Bo", "isolated"},
             {"name,x,y\na,1,0\nb,5,0\nTotal,6,0\n", "a b: a-b", "line 4: skipped", "g", atoms},
             {"name,x,y\na,1,\nb,5,\n", "!line 2", "", "g", atoms},
             {",0.5,1\n1,2,3\n4,5,6\n", "!line 1", "", "g", atoms},
             {"name,x,y\n", "!headings", "", "g", atoms}});
}

TEST(Exports, OfRHaveItsOwnNames) {
  check_each({",V1,V2,V3,V4\n1,0,1,0,0\n2,1,0,1,1\n3,0,1,0,1\n4,0,1,1,0\n",
              "X1 X2 X3 X4\n1 0 1 0 0\n2 1 0 1 1\n3 0 1 0 1\n4 0 1 1 0\n"},
             paw_from_one);
  check({"from,to\n1,1e+05\n2,100000\n", "1 2 100000: 1-100000 2-100000"});
}

TEST(Exports, ThatOnlyFallIntoColumnsAreRefused) {
  check_all({{"edge(1,2).\nedge(2,3).\n", "!program text"},
             {"G.add_edge(1, 2)\nG.add_edge(2, 3)\n", "!program text"},
             {"1 pp 2\n2 pp 3\n", "!relation"},
             {"1 -- 2 -- 3\n2 -- 4\n", "!several edges"},
             {"100 1 2\n120 2 3\n120 2 4\n", "!times or tags"},
             {"v 0 1\nv 1 1\ne 0 1 1\nv 2 2\n", "!times or tags"},
             {"from,to,,from,to\n1,2,,2,4\n", "!two columns"},
             {"from,to1,to2\n1,2,\n2,3,4\n3,4,\n", "!several columns"},
             {"1 a\n2 b\n#\n1 2\n", "!TGF"},
             {"+ 2/2 edges:\n[1] 1--2 2--3\n", "!write_graph"},
             {"% sym unweighted\n% 3 3 3\n1 2\n2 3\n", "!truncated"},
             {"# 4 nodes, 2 edges\n1 2\n2 3\n", "1 2 3: 1-2 2-3", "promises 4 vertices"}});
}

TEST(Exports, OfAtomsLeaveOutEmptySites) {
  check_each({R"({"positions":[[0,0],[3,0],[5,0]],"filling":[1,0,1]})",
              R"([{"x":0,"y":0},{"x":3,"y":0,"filled":false},{"x":5,"y":0,"filled":true}])",
              R"({"x":[0,3,5],"y":[0,0,0],"filling":[1,0,1]})",
              "site,x,y,occupation\n0,0,0,1\n1,3,0,0\n2,5,0,1\n"},
             "0 2: 0-2", {.radius = 6});
}

TEST(Exports, OfMiscaKeepWordsAmongNumbers) {
  check_all({{"source,target\n1,2\n2,3\n3,\"!\"\n\"z\",\n", "1 2 3 ! z: 1-2 2-3 3-!"},
             {"source,target\n1,2\n2,\"1.0\"\n", "1 2 1.0: 1-2 2-1.0"},
             {"# Nodes: 5 Edges: 0\n0\n1\n2\n3\n4\n", "0 1 2 3 4:"},
             {"# Nodes: 6 Edges: 4\n0\n1 2\n2 3\n3 4\n4 5\n", "0 1 2 3 4 5: 1-2 2-3 3-4 4-5"},
             {"# Nodes: 2 Edges: 1\np edge\n", "p edge: p-edge"},
             {"# Nodes: 2 Edges: 1\nsection graph\n", "section graph: section-graph"},
             {"# Nodes: 3 Edges: 1\np edge 3 1\ne 1 2\n", "1 2 3: 1-2", "none"},
             {"source,target\n01,\n1,02\n", "1 01 02: 1-02"},
             {"# Nodes: 2 Edges: 0\nBw\n\"# x\"\n", "Bw # x:"},
             {"# Nodes: 4 Edges: 1\nz\na b\n\"x y z\"\n", "z a b x y z: a-b"},
             {"# Nodes: 2 Edges: 1\nsource target\n", "source target: source-target"},
             {"source,target\n\"a\",\"b\"\n\"total\",5\n", "a b total 5: a-b total-5"}});
}

TEST(Exports, OfPositionsAreNotTakenForEdgesOrAtoms) {
  check_each({"0,1\n0.0,0.0\n5.0,0.0\n10.0,0.0\n", ",0,1\n0,0.0,0.0\n1,5.0,0.0\n2,10.0,0.0\n",
              "      x    y\n0   0.0  0.0\n1   5.0  0.0\n2  10.0  0.0\n", "[0 0; 5 0; 10 0]",
              "[array([0., 0.]), array([5., 0.]), array([10., 0.])]", "3 2\n0 0\n5 0\n10 0\n",
              "{{0., 0.}, {5., 0.}, {1.*^1, 0.}}", R"({"x":[0,5,10],"y":[0,0,0]})"},
             "0 1 2: 0-1 1-2", {.radius = 6});
  check_all({{"0 1\n1 2\n", "0 1: 0-1", "--format edgelist", "g", {.radius = 6}},
             {"0,0\n5e-6,0\n", "0 1: 0-1", "unit", "g", {.radius = 6}},
             {"{{0, 0}, {5, 0}, {5/2, Sqrt[3]}}", "!no position", "", "g", {.radius = 6}},
             {"0 5 10 15\n0 0 0 0\n", "0 1 2 3: 0-1 1-2 2-3", "", "g", {.radius = 6}}});
}

TEST(Exports, KeepRowsInBracketsThatShareTheLineOfTheirHeadings) {
  const ReadOptions atoms{.radius = 6};
  const char* chain = "0 1 2: 0-1 1-2";
  check_all({{"[('x', 'y'), (0, 0), (5, 0), (10, 0)]", chain, "none", "g", atoms},
             {"[('x', 'y'), (0, 0),\n (5, 0), (10, 0)]", chain, "none", "g", atoms},
             {"[('name', 'pos'), ('a', '0, 0'), ('b',),\n ('c', '5, 0')]", "!line", "", "g", atoms},
             {"(0, 0) (1, 0)\n(0, 0) (1, :x,y\n0,0) (0, 1 (0, 1)\n80, 1) (1, :x,y\n0,0 1)\n",
              "!no position", "", "g", atoms}});
}

}  // namespace
}  // namespace misca::graph::reading
