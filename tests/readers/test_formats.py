import gzip

import pytest

import qgraph
from tests.readers.writers import workbook

PATH = (["a", "b", "c"], [("a", "b"), ("b", "c")])
NUMBERED = (["1", "2", "3"], [("1", "2"), ("2", "3")])
GRAPHML = """<graphml{}><key id="k" for="node" attr.name="name"/><graph edgedefault="{}">
<node id="{}"><data key="k">{}</data></node><node id="b"/><node id="c"/>
<edge source="{}" target="b"/><edge source="b" target="c"/></graph></graphml>"""

GEXF = """<?xml version="1.0"?><gexf xmlns="urn:any"><graph defaultedgetype="{}"><nodes>
<node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/></nodes><edges>
<edge source="0" target="1" type="{}"/><edge source="1" target="2"/></edges></graph></gexf>"""


@pytest.fixture
def read(load):
    def read(*file, **options):
        graph = load(*file, **options)
        return list(graph.vertices), graph.named_edges

    return read


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a b\nb c\n", PATH),
        ("# comment\n\n  a\tb  \r\nb   c # why\r", PATH),
        ("a b {'weight': 1, 'x': 2}\nb c {}\n", PATH),
        ("a b 0,5\nb c 1,5\n", PATH),
        ("a,b,1.5\nb,c,2\n", PATH),
        ("a;b;1,5\nb;c;2,5\n", PATH),
        ("sep=;\na;b\nb;c\n", PATH),
        ("Source,Target,Weight\na,b,1\nb,c,2\nc,b,1\n", PATH),
        ('Roads, 2020\n\nID;TARGET;Type;source\n7;b;Undirected;"a"\n;;;\n8;c;Undirected;b\n', PATH),
        (",source,target\n0,a,b\n1,b,c\n", PATH),
        ("left,right,km\na,b,3\nb,c,4\n", PATH),
        ("node1,node2\na,b\nb,c\n", PATH),
        ("left right\n1 2\n2 3\n", NUMBERED),
        (
            "node1,node2\nnode2,node3\n",
            (["node1", "node2", "node3"], [("node1", "node2"), ("node2", "node3")]),
        ),
        (
            '"x, y",007\n7,NA\n007,7\n',
            (["x, y", "007", "7", "NA"], [("x, y", "007"), ("7", "NA"), ("007", "7")]),
        ),
        ("#a,#b\n#b,c\n", (["#a", "#b", "c"], [("#a", "#b"), ("#b", "c")])),
        ("New York\tSan Jose\n", (["New York", "San Jose"], [("New York", "San Jose")])),
        ("a \u00e9\ne\u0301 c\n", (["a", "é", "c"], [("a", "é"), ("é", "c")])),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", PATH),
        ("0 1 0 0\n1 0 0 0\n0 0 0 0\n0 0 0 0\n", (["0", "1", "2", "3"], [("0", "1")])),
        ("a: b\nb: a c\nc:\n", PATH),
        (
            'A title\n\n*Network x\n*Vertices 3\n1 "a" 0 0 box\n2 b\n3 "c"\n'
            "*Arcs\n*Edges\n1 2 1\n2 3\n",
            PATH,
        ),
        ("\ufeff*vertices 3\n*Edgeslist\n2 1 3\n", (NUMBERED[0], [("2", "1"), ("2", "3")])),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 2\n0.0 2 0\n*Partition p\n*Vertices 3\n1\n", NUMBERED),
        ("%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 2 1\n2 3 .5\n1 3 0\n", NUMBERED),
        ("x y,b\nx\xa0y,c\nb,c\n", (["x y", "b", "c"], [("x y", "b"), ("x y", "c"), ("b", "c")])),
        ("Bg\n", (["0", "1", "2"], [("0", "1"), ("1", "2")])),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": '
            '[{"source": 0, "target": 1}, {"source": "b", "target": "c"}]}',
            PATH,
        ),
        (GEXF.format("undirected", "undirected"), PATH),
        ("c note\np edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", ([*NUMBERED[0], "4"], NUMBERED[1])),
        (
            'Creator "x"\ngraph\n[ node [ id 1 ] node [ id 2 ] node [ id 3 ]\n'
            "edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]",
            NUMBERED,
        ),
        (
            'graph [ node [ id 0 label "&#233;" ] node [ id 1 label "b" ]'
            " edge [ source 0 target 1 ] ]",
            (["é", "b"], [("é", "b")]),
        ),
        (GRAPHML.format("", "undirected", "a", "A", "a"), PATH),
        (GRAPHML.format(' xmlns="urn:any"', "undirected", "a", "A", "a"), PATH),
    ],
)
def test_files_are_read_by_content(read, content, expected):
    assert read(content) == expected


@pytest.mark.parametrize(
    "charset", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_gzip_change_no_graph(read, charset):
    data = "Source,Target\r\nZoë,Jürgen\r\n".encode(charset)
    assert read(data) == read(gzip.compress(data)) == (["Zoë", "Jürgen"], [("Zoë", "Jürgen")])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("Source,Target\n", "empty"),
        ("a,b\nb,c\nc;d\n", "line 3: one name, expected two; is the separator ';'"),
        ('a,b\n"b,c\nc,d\n', "line 2: a quotation mark is never closed"),
        ("1 2 3\n2 4\n", "line 1: 3 names.*--format adjlist"),
        ("New York Boston\nSan Jose Boston\n", "line 1: 3 names"),
        ("0 1 1\n1 0 1\n1 1 0\n", "--format matrix or --format edgelist"),
        ("source,target\ntarget,a\n", "line 1: .*--header or --no-header"),
        ("Source,Target\nSmith, J,b\n", "line 2: 3 cells"),
        ("Source,Target,Type\na,b,Directed\n", "line 2: the graph is directed.*--undirected"),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", "line 2: the graph is directed"),
        ("p edge 4000000000 1\ne 1 2\n", "line 1: .*at most 5,000,000"),
        ("p edge 3 1\ne 1 4\n", "line 2: a vertex is 4"),
        ("p edge 3 3\ne 1 2\n", "cut short"),
        ("*Vertices 2\n*Arcslist\n1 2\n", "line 3: the graph is directed"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: a vertex's number is 3"),
        ("*Vertices 2\n*Edgelist\n1 2\n", "line 2: expected .Edges"),
        (",a,b,c\na,0,1,0\nb,1,0,NA\nc,0,1,0\n", "line 3: the entry 'NA'"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", "line 4: .*no column for the row 'd'"),
        ("*Vertices 4000000000\n", "line 1: .*at most 5,000,000"),
        (":~~~~~~~~\n", "line 1: .*at most 5,000,000"),
        ("Bg\nBw\n", "line 2: a second graph"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "line 3: .*directed"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 0\n", "line 2: .*square"),
        ("%%MatrixMarket matrix array real general\n2 2\n1\n", "cut short"),
        ('{"nodes": [1],\n"links": [[1, 2]]}', "link 1 ends at '2'"),
        ('{"links": [[1, 2]],\n"directed": true}', "line 2: the graph is directed"),
        (GEXF.format("directed", ""), "directed"),
        (GEXF.format("undirected", "directed"), "line 3: the graph is directed"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        ("graph [ directed 1 node [ id 1 ] ]", "directed"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: an edge ends at '2'"),
        ("graph [" + "a [" * 200, "nested"),
        (GRAPHML.format("", "directed", "a", "A", "a"), "line 1: the graph is directed"),
        (GRAPHML.format("", "undirected", "a", "A", "z"), "line 3: an edge ends at 'z'"),
        (
            GRAPHML.format("", "undirected", "a", "A", "a")[:-3],
            "line 3: the XML is not well formed",
        ),
        ('<!DOCTYPE g [<!ENTITY e "text">]><graphml>&e;</graphml>', "not expanded"),
        (b"\x89PNG\x01\x02\x03", "binary data"),
        (gzip.compress(b"a b\n" * 50, mtime=0)[:-9], "damaged or cut short"),
    ],
)
def test_refusals_name_the_cause(read, content, message):
    with pytest.raises(qgraph.InputError, match=message):
        read(content)


def test_options_settle_a_second_reading(read):
    triangle = "0 1 1\n1 0 1\n1 1 0\n"
    assert len(read(triangle, format="matrix")[1]) == 3
    assert len(read(triangle, format="edgelist")[1]) == 1
    assert read("x,y\na,b\nb,c\n", header=True) == PATH
    assert read("source,target\n", header=False)[1] == [("source", "target")]
    assert read("a b\nb c\nc\n", format="adjlist") == PATH
    assert read(GRAPHML.format("", "directed", "a", "A", "a"), undirected=True) == PATH
    assert read("б в".encode("cp1251"), charset="cp1251")[0] == ["б", "в"]
    with pytest.raises(qgraph.InputError, match="no text encoding '8'"):
        read(b"a b", charset=8)


def test_a_vertex_answers_to_its_label_and_to_its_id(tmp_path):
    (tmp_path / "g.graphml").write_text(GRAPHML.format("", "undirected", "a", "Ann", "a"))
    assert qgraph.Connectivity(qgraph.read_graph(tmp_path / "g.graphml"), "Ann", "c").s == "a"


def test_workbooks_give_their_graph(read):
    edges = [["Roads"], [], [None, "Source", "Target"], [None, 1.0, 2], [None, "2", 3]]
    assert read(workbook(notes=[["by", "hand"]], roads=edges)) == NUMBERED
    both = workbook(roads=edges, rails=[["Source", "Target"], ["a", "b"], ["b", "c"]])
    assert read(both, sheet="rails") == PATH
    with pytest.raises(qgraph.InputError, match="'roads', 'rails'"):
        read(both)
    with pytest.raises(qgraph.InputError, match="line 2: one name"):
        read(workbook(sums=[["Source", "Target"], ["a", "=1+1"]]))
