//! What the layer costs requests that succeed, over loopback: `benches/run throughput`.
//!
//! One client loads each stack in turn, in short slices and in shuffled order. A stack's cost is the
//! median, over the rounds, of its throughput against its bare framework's in the same round. A second
//! bare server shows how much of that is noise.

use std::convert::Infallible;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::{Duration, Instant};

use actix_web::body::MessageBody;
use actix_web::{App, HttpServer};
use axum::ServiceExt;
use axum::extract::Request;
use axum::response::Response;
use error_benches::stacks::{BODY, Job, LANGUAGES, PATH, Routes, Stack};

const ROUNDS: usize = 200;
const SLICE: Duration = Duration::from_millis(25);
const WARM_UP: Duration = Duration::from_millis(5);
const CONNECTIONS: usize = 16;

/// Each row's name, its stack, and the row that it is compared with.
const ROWS: [(&str, Stack, usize); 9] = [
    ("axum", Stack::Axum, 0),
    ("  the same again (noise)", Stack::Axum, 0),
    ("  Router::layer, idle layer", Stack::AxumIdleLayer, 0),
    ("  Router::layer, ErrorLayer", Stack::AxumLayer, 0),
    ("  ErrorLayer around the router", Stack::AxumWrapped, 0),
    ("actix-web", Stack::Actix, 5),
    ("  the same again (noise)", Stack::Actix, 5),
    ("  wrap, idle middleware", Stack::ActixIdleLayer, 5),
    ("  wrap, ErrorLayer", Stack::ActixLayer, 5),
];

/// Serves on one thread, and returns the function that stops it.
struct Serve(TcpListener);

impl Job for Serve {
    type Output = Box<dyn FnOnce()>;

    fn axum<S>(self, service: S) -> Self::Output
    where
        S: tower::Service<Request, Response = Response, Error = Infallible, Future: Send>,
        S: Clone + Send + 'static,
    {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        self.0.set_nonblocking(true).unwrap();
        runtime.spawn(async move {
            axum::serve(tokio::net::TcpListener::from_std(self.0)?, service.into_make_service())
                .await
        });
        let (stop, stopped) = tokio::sync::oneshot::channel();
        let thread = std::thread::spawn(move || runtime.block_on(stopped));
        Box::new(move || {
            stop.send(()).unwrap();
            thread.join().unwrap().unwrap();
        })
    }

    fn actix<T: Routes<B>, B: MessageBody + 'static>(
        self,
        app: impl Fn() -> App<T> + Clone + Send + 'static,
    ) -> Self::Output {
        let server =
            HttpServer::new(app).workers(1).disable_signals().listen(self.0).unwrap().run();
        let handle = server.handle();
        let thread = std::thread::spawn(move || actix_web::rt::System::new().block_on(server));
        Box::new(move || {
            drop(handle.stop(false));
            thread.join().unwrap().unwrap();
        })
    }
}

/// A thread tends to keep its core, and so its luck. Each slice therefore has a new server.
fn slice(stack: Stack) -> f64 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let stop = stack.run(Serve(listener));
    let streams = [(); CONNECTIONS].map(|()| {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(10))).unwrap();
        stream
    });
    throughput(&streams, WARM_UP);
    let rate = throughput(&streams, SLICE);
    stop();
    rate
}

fn read_response(mut stream: &TcpStream) {
    let (mut buffer, mut length) = ([0; 512], 0);
    while !buffer[..length].ends_with(BODY.as_bytes()) {
        let read = stream.read(&mut buffer[length..]).unwrap();
        assert!(read > 0, "the server hung up");
        length += read;
    }
    assert!(buffer.starts_with(b"HTTP/1.1 200"));
}

/// Requests a second with one request in flight on each connection.
fn throughput(streams: &[TcpStream], duration: Duration) -> f64 {
    let request =
        format!("GET {PATH} HTTP/1.1\r\nhost: localhost\r\naccept-language: {LANGUAGES}\r\n\r\n");
    let send = |mut stream: &TcpStream| stream.write_all(request.as_bytes()).unwrap();
    let (start, mut count) = (Instant::now(), streams.len());
    streams.iter().for_each(send);
    while start.elapsed() < duration {
        for stream in streams {
            read_response(stream);
            send(stream);
        }
        count += streams.len();
    }
    streams.iter().for_each(read_response);
    count as f64 / start.elapsed().as_secs_f64()
}

/// The median, and the ends of its 95% confidence interval.
fn median(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let (middle, reach) = (values.len() / 2, values.len().isqrt() + 1);
    [values[middle], values[middle - reach], values[middle + reach]]
}

fn main() {
    let mut order: Vec<usize> = (0..ROWS.len()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut rounds = vec![[0.0; ROWS.len()]; ROUNDS];
    for round in &mut rounds {
        random.shuffle(&mut order);
        for &row in &order {
            round[row] = slice(ROWS[row].1);
        }
    }
    println!("{:32}  requests/s   change      95% interval", "");
    for (row, (name, _, base)) in ROWS.into_iter().enumerate() {
        let [rate, ..] = median(rounds.iter().map(|round| round[row]));
        let [change, low, high] =
            median(rounds.iter().map(|round| (round[row] / round[base] - 1.0) * 100.0));
        let interval = format!("{low:+.1} to {high:+.1}");
        println!("{name:32}{rate:>12.0}{change:>+8.1}%{interval:>18}");
    }
}
