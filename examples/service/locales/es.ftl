# This translation is model-written.

no-such-book = No tenemos el libro { $id }
    .title = Libro no encontrado
no-such-order = No tiene ningún pedido { $id }
    .title = Pedido no encontrado
already-ordered = Ya ha pedido este libro
    .title = Pedido repetido
token-missing = Envíe su token en la cabecera Authorization
    .title = Falta el token
token-unknown = Este token no es válido
    .title = Token no válido
too-many-orders = { $seconds ->
        [one] Podrá hacer otro pedido dentro de un segundo
       *[other] Podrá hacer otro pedido dentro de { $seconds } segundos
    }
    .title = Demasiados pedidos
out-of-print = Este libro está descatalogado
    .title = Descatalogado
not-stocked = El almacén no dispone de este libro
    .title = No disponible en el almacén
warehouse-failed = El almacén no pudo atender la solicitud
    .title = Error del almacén
invalid-selection = Indique hasta { $max } identificadores de libro, separados por comas
    .title = Selección no válida
