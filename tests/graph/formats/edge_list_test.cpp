#include "graph/formats/reading.hpp"

namespace misca::graph::reading {
namespace {

const char* const numbered_path = "1 2 3: 1-2 2-3";
const char* const lettered_path = "a b c: a-b b-c";

TEST(EdgeList, ReadsEverySeparatorAndSpelling) {
  for (const char* text : {"1 2\n2 3",
                           "1\t2\n2\t3\n",
                           "1,2\n2,3\n",
                           "1, 2\n2, 3\n",
                           "1;2\n2;3\n",
                           "1|2\n2|3\n",
                           "1\t2\n2 3\n",
                           "  1   2  \n\n\n 2 3\n",
                           "1 2;\n2 3;\n",
                           "1,2,\n2,3,\n",
                           "1 -- 2\n2 -> 3\n",
                           "1.0 2.0\n2.0 3.0\n",
                           "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n",
                           "\"1\",\"2\"\n\"2\",\"3\"\n",
                           "1 2 # first\n% note\n2 3\n",
                           "1,2 # first\n2,3\n",
                           "sep=;\n1;2\n2;3\n",
                           ",1,2\n,2,3\n",
                           "1 2 {}\n2 3 {}\n",
                           "[(1, 2), (2, 3)]",
                           "[[1,2],\n [2,3]]\n",
                           "(1, 2)\n(2, 3)\n",
                           "(1,2),\n(2,3),\n",
                           "{(1, 2), (2, 3)}",
                           "[[1 2]\n [2 3]]\n",
                           "edges = [\n  (1, 2),  # first\n  (2, 3),\n]\n",
                           "EdgeView([(1, 2), (2, 3)])",
                           "{{1, 2}, {2, 3}}",
                           "[(np.int64(1), np.int64(2)), (2, 3)]",
                           "3 2\n2 1\n2 3\n3 2\n"}) {
    check({text, numbered_path});
  }
  check({"1 2\n2 3\n", numbered_path, "none"});
}

TEST(EdgeList, FindsTheEndsByTheHeader) {
  for (const char* text : {"source,target\n1,2\n2,3\n", "Target;Weight;SOURCE\n2;0,5;1\n3;1,5;2\n",
                           ",source,target\n0,1,2\n1,2,3\n", ",0,1\n0,1,2\n1,2,3\n2,3,2\n",
                           "id,node1,node2\n7,1,2\n8,2,3\n", "weight u v\n9 1 2\n9 2 3\n",
                           "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 2 3\n", "left right\n1 2\n2 3\n",
                           "# id source target\n0 1 2\n1 2 3\n", "from,to\n1,2\nfrom,to\n2,3\n",
                           "Edges of my graph\n\nu,v\n1,2\n2,3\n"}) {
    check({text, numbered_path});
  }
  check_all({{"From Node,To Node\na,b\nb,c\n", lettered_path, "none"},
             {"u,v\nAda,Bo\nBo,Cy\n", "Ada Bo Cy: Ada-Bo Bo-Cy", "none"},
             {"person,friend,years\na,b,1\nb,c,2\n", lettered_path, "skipped"},
             {"u v\nv w\n", "u v w: u-v v-w", "none"},
             {"node1,node2\nnode2,node3\n", "node1 node2 node3: node1-node2 node2-node3"},
             {"source a\na target\nsource target\n",
              "source a target: source-a source-target a-target"}});
}

TEST(EdgeList, OrdersIntegersByValueAndWordsByAppearance) {
  check_all({{"10 9\n9 100\n", "9 10 100: 9-10 9-100"},
             {"5 -3\n-3 -20\n", "-20 -3 5: -20--3 -3-5"},
             {"1 99999999999999999999999\n99999999999999999999998 1\n",
              "1 99999999999999999999998 99999999999999999999999: 1-99999999999999999999998 "
              "1-99999999999999999999999"},
             {"z y\ny a\n", "z y a: z-y y-a"},
             {"2 1\n1 hub\n", "2 1 hub: 2-1 1-hub", "'hub' is a vertex"},
             {"hub 1\n1 2\n2 3\n", "hub 1 2 3: hub-1 1-2 2-3"},
             {"1 2\n01 3\n", "1 01 2 3: 1-2 01-3", "'01' is a vertex"}});
}

TEST(EdgeList, KeepsAnyLabel) {
  check_all(
      {{"New York,Boston\nBoston,Los Angeles\n",
        "New York Boston Los Angeles: New York-Boston Boston-Los Angeles", "none"},
       {"\"a,b\",\"say \"\"x\"\"\"\n\"a,b\",c\n", "a,b say \"x\" c: a,b-say \"x\" a,b-c"},
       {"from,to\n\"two\nlines\",b\n", "two\nlines b: two\nlines-b"},
       {"c d\np c\ne p\n", "c d p e: c-d c-p p-e", "none"},
       {"a #tag\na o'clock\n", "a #tag o'clock: a-#tag a-o'clock"},
       {"a b\n#tag a\nb c\n", lettered_path, "needs quotes"},
       {"[('a', 'b'), ('b', 'c')]", lettered_path},
       {"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n",
        "(0, 0) (0, 1) (1, 1): (0, 0)-(0, 1) (0, 1)-(1, 1)"},
       {"1.1 1.2\n1.2 1.10\n", "1.1 1.2 1.10: 1.1-1.2 1.2-1.10", "", "g", {.format = "edgelist"}},
       {"a b\nc d\n", "a b c d: a-b c-d", "none"},
       {"q1,q2\nq3,q4\n", "q1 q2 q3 q4: q1-q2 q3-q4", "none"},
       {"Ada,Bo\n", "Ada Bo: Ada-Bo", "if they are headings"}});
}

TEST(EdgeList, CountsWhatItDrops) {
  check_all({{"1 2 0.5\n2 1 0.5\n2 2 1\n2 3 4\n", numbered_path,
              "g.txt: dropped 1 loop, 1 repeated edge and 4 weights\n"},
             {"a b {'weight': 2, 'colour': 'red'}\nb c {}\n", lettered_path, "dropped 1 weight"},
             {"a b red\nb c blue\n", lettered_path},
             {"1 2\n2 3\n7\n", "1 2 3 7: 1-2 2-3", "isolated"},
             {"from,to\na,b\nNew York,\nb,c\n", "a b New York c: a-b b-c", "isolated"}});
}

TEST(EdgeList, SkipsTitlesAndProseAndSaysSo) {
  check_all({{"My graph\n1 2\n2 3\n", numbered_path, "line 1: skipped the text 'My graph'"},
             {"Graph 1\n1 2\n2 3\nTotal 2\n", numbered_path, "and 1 more line"},
             {"1 2\n2 3\n\nThe end\n", numbered_path, "line 4: skipped"},
             {"1 2\n2 3\n2 edges were found\n", numbered_path, "skipped"},
             {"This is a graph of mine\nb a\na c\n", "b a c: b-a a-c", "skipped"},
             {"Friends,\n,\na,b\nb,c\n,\nMade on Monday,\n", lettered_path, "skipped"},
             {"My graph\na b 1\nb c 2\n", lettered_path, "skipped"},
             {"Ada Bo\nCy Di\nDi Ed\n", "Ada Bo Cy Di Ed: Ada-Bo Cy-Di Di-Ed",
              "line 1: 'Ada Bo' was read as an edge"}});
}

TEST(EdgeList, RefusesARowThatMayBeARemark) {
  const std::string unknown_header = "Person,Friend\na,b\nb,c\n";
  check_all({{unknown_header,
              "!(--format edgelist), or as a heading or remark (--format annotated-edgelist)"},
             {unknown_header, lettered_path, "", "g", {.format = "annotated-edgelist"}},
             {unknown_header,
              "Person Friend a b c: Person-Friend a-b b-c",
              "",
              "g",
              {.format = "edgelist"}},
             {"My graph\n\na b\nb c\n", "!line 1: 'My graph' has two readings"},
             {"a b\nb c\n\nThe end\n", "!line 4: 'The end' has two readings"},
             {"a b\nb c\nNew York c\n", "!line 3"},
             {"a b\nNew York b\nb c\n", "!line 2: 'New York b'"},
             {"1 2\noops\n2 3\n", "!line 2"}});
}

TEST(EdgeList, RefusesWhatOnlyPassesForOne) {
  check_all({{"", "!no data"},
             {"# nothing\n", "!no data"},
             {"this is not a graph\n", "!prose"},
             {"404: Not Found", "!line 1"},
             {"0-1 1-2\n2-3 3-4\n", "!several edges"},
             {"graph G {\n  a -- b;\n}\n", "!Graphviz"},
             {"*Vertices 2\n*Edges\n1 2\n", "!Pajek"},
             {"% bip unweighted\n1 1\n1 2\n", "!bipartite"},
             {"row,graph,n,edges,status\n0,paw,4,4,ok\n", "!source and target"},
             {"1 0 0\n1 1 0\n0 1 1\n0 0 1\n", "!not square"},
             {"[(0, 1), (1, 2), (2,", "!truncated"},
             {"[(0, 1)]\n[(1, 2)]\n", "!second list"},
             {"a,b\n\"c,d\n", "!line 2: a quote is never closed"},
             {"hello world\n", "!JSON", "", "g.json"},
             {"1 2\n", "!did you mean edgelist", "", "g", {.format = "egdelist"}}});
}

TEST(EdgeList, HoldsACommentToItsCounts) {
  check_all({{"# Nodes: 3 Edges: 5\n1 2\n2 3\n", "!--allow-truncated"},
             {"# Nodes: 3 Edges: 5\n1 2\n2 3\n",
              numbered_path,
              "truncated",
              "g",
              {.allow_truncated = true}},
             {"# Nodes: 9 Edges: 2\n1 2\n2 3\n", numbered_path, "promises 9 vertices"}});
}

TEST(CountedEdgeList, TakesItsVerticesFromTheFirstRow) {
  const std::string either = "5 2\n1 2\n2 3\n";
  check_all({{"4 2\n1 2 1\n2 3 -1\n", "1 2 3 4: 1-2 2-3"},
             {"3\n0 1\n1 2\n", "0 1 2: 0-1 1-2", "none"},
             {"4\n2\n0 1\n1 2\n", "0 1 2 3: 0-1 1-2"},
             {"4 4 2\n1 2\n2 3\n", "1 2 3 4: 1-2 2-3"},
             {"5 7\n1 2 1\n2 3 1\n", "!truncated"},
             {either,
              "!--format counted-edgelist (5 vertices, 2 edges); --format edgelist (4 vertices, 3 "
              "edges)"},
             {either, "!more than one reading", "", "g.edges"},
             {either, "1 2 3 4 5: 1-2 2-3", "", "g", {.format = "counted-edgelist"}},
             {either, "1 2 3 5: 1-2 2-3 2-5", "", "g", {.format = "edgelist"}},
             {"1000000000000 2\n1 2 1\n2 3 1\n", "!limit"}});
}

TEST(AdjacencyList, IsNotTakenForEdgesWithWeights) {
  const char* const star = "0 1 2 3: 0-1 0-2 0-3";
  check_all({{"0 1 2 3\n1\n2\n3\n", star, "none"},
             {"0 1 2 3\n1 0\n2 0\n3 0\n", star, "none"},
             {"0: 1, 2, 3\n1: 0\n", star},
             {"0 : 1 2 3;\n1 : 0;\n2 : 0;\n3 : 0;\n", star, "none"},
             {"a b c\nb c\nc\n", "a b c: a-b a-c b-c"},
             {"0 1 2\n1 3\n", "!--format adjlist"},
             {"0 1 2\n1 3\n", "0 1 3: 0-1 1-3", "", "g.edgelist"},
             {"0 1 2\n1 3\n", "0 1 2 3: 0-1 0-2 1-3", "", "g.adjlist"}});
}

}  // namespace
}  // namespace misca::graph::reading
