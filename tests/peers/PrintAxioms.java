import java.io.IOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.MissingImportHandlingStrategy;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyIRIMapper;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/**
 * Loads an ontology and its imports with OWL API, and prints what they hold.
 *
 * <p>The first argument is the ontology's IRI. Each other one is {@code PREFIX=LOCATION}, and says
 * where the IRIs with that prefix are. Each line of the output has a kind, an ontology's IRI and a
 * text, with tabs between them.
 */
public final class PrintAxioms {
    /** An IRI with no location is mapped to this file, so that OWL API does not fetch it. */
    private static final IRI NOWHERE = IRI.create("file:/nonexistent/ontology");

    public static void main(String[] arguments) throws OWLOntologyCreationException {
        ProxySelector.setDefault(new LoopbackOnly());
        Map<String, String> locations = new LinkedHashMap<>();
        for (String argument : List.of(arguments).subList(1, arguments.length)) {
            String[] sides = argument.split("=", 2);
            locations.put(sides[0], sides[1]);
        }
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLOntologyIRIMapper mapper = iri -> locate(iri, locations);
        manager.getIRIMappers().set(mapper);
        manager.getOntologyConfigurator()
                .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT);
        manager.addMissingImportListener(
                event -> print("missing", event.getImportedOntologyURI(), ""));
        OWLOntology ontology = manager.loadOntology(IRI.create(arguments[0]));
        ontology.importsClosure().forEach(PrintAxioms::printOntology);
    }

    private static IRI locate(IRI iri, Map<String, String> locations) {
        String text = iri.toString();
        for (Map.Entry<String, String> location : locations.entrySet()) {
            if (text.startsWith(location.getKey())) {
                return IRI.create(location.getValue() + text.substring(location.getKey().length()));
            }
        }
        return NOWHERE;
    }

    private static void printOntology(OWLOntology ontology) {
        IRI iri = ontology.getOntologyID().getOntologyIRI().orElseThrow();
        ontology.getOntologyID().getVersionIRI().ifPresent(version -> print("version", iri, version));
        ontology.importsDeclarations().forEach(imported -> print("import", iri, imported.getIRI()));
        ontology.annotations().forEach(annotation -> print("annotation", iri, annotation));
        ontology.axioms().forEach(axiom -> print("axiom", iri, axiom));
    }

    private static void print(String kind, IRI ontology, Object value) {
        String text = value.toString().replace("\n", "\\n").replace("\r", "\\r");
        System.out.println(kind + "\t" + ontology + "\t" + text);
    }

    /** Ends the program before it connects to any other host than this one. */
    private static final class LoopbackOnly extends ProxySelector {
        @Override
        public List<Proxy> select(URI target) {
            if (!"127.0.0.1".equals(target.getHost())) {
                System.err.println("OWL API tried to fetch " + target);
                System.exit(1);
            }
            return List.of(Proxy.NO_PROXY);
        }

        @Override
        public void connectFailed(URI target, SocketAddress address, IOException cause) {}
    }
}
